from django.db import models


class Role(models.TextChoices):
    WORKER = "worker"
    SCHEDULER = "scheduler"
    #: Not a process: a message got from the scheduler, through the broker, to a worker.
    QUEUE = "queue"


class Heartbeat(models.Model):
    """When a process was last heard from. One that stops in good order removes its row."""

    role = models.CharField(max_length=16, choices=Role)
    name = models.CharField(max_length=255)
    pid = models.PositiveIntegerField()
    first_at = models.DateTimeField()
    last_at = models.DateTimeField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["role", "name", "pid"], name="one_heartbeat")]

    def __str__(self) -> str:
        return f"{self.name}, process {self.pid}"


class Sighting(models.Model):
    """When a pending rescore was first seen at the head of the line, since the daily round's have no time."""

    pending_id = models.PositiveBigIntegerField(primary_key=True)
    at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return f"Sighting of {self.pk}"
