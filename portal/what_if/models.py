from django.db import models

from portal.access.models import User
from schemes.models import Entity, Scheme


class Scenario(models.Model):
    """A what-if that someone chose to keep. It holds the changes only, and is scored when it is opened."""

    name = models.CharField(max_length=100)
    entity = models.ForeignKey(Entity, models.PROTECT, related_name="+")
    author = models.ForeignKey(User, models.CASCADE, related_name="+")
    #: The scheme that it is shared within. Null for one that is private.
    scheme = models.ForeignKey(Scheme, models.CASCADE, null=True, related_name="+")
    #: A `portal.what_if.scenarios.Saved` for each subject that was changed, by role.
    changes = models.JSONField()
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.name
