from typing import ClassVar

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.db import models
from django.db.models import Q

from schemes.models import Entity, Scheme


class UserManager(BaseUserManager["User"]):
    def create_user(
        self, email: str, password: str | None = None, *, name: str = "", is_staff: bool = False
    ) -> "User":
        user = self.model(email=email.strip().lower(), name=name, is_staff=is_staff)
        user.set_password(password)
        user.save()
        return user

    def create_superuser(self, email: str, password: str | None = None) -> "User":
        return self.create_user(email, password, is_staff=True)


class User(AbstractBaseUser):
    email = models.EmailField(unique=True)
    name = models.CharField(max_length=255, blank=True)
    is_staff = models.BooleanField(default=False, help_text="Staff see and administer everything.")
    is_active = models.BooleanField(default=True)
    created_at = models.DateTimeField(auto_now_add=True)

    objects: ClassVar[UserManager] = UserManager()

    USERNAME_FIELD = EMAIL_FIELD = "email"

    def __str__(self) -> str:
        return self.name or self.email


class Role(models.TextChoices):
    TRUSTEE = "trustee"
    DELEGATE = "delegate"
    EMPLOYER = "employer"


class Membership(models.Model):
    """A user's place in one scheme or, for an employer's own user, in one entity."""

    user = models.ForeignKey(User, models.CASCADE, related_name="memberships")
    role = models.CharField(max_length=16, choices=Role)
    scheme = models.ForeignKey(Scheme, models.CASCADE, null=True, blank=True, related_name="memberships")
    entity = models.ForeignKey(Entity, models.CASCADE, null=True, blank=True, related_name="memberships")
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["user", "scheme"], name="one_role_per_scheme"),
            models.UniqueConstraint(fields=["user", "entity"], name="one_role_per_entity"),
            models.CheckConstraint(
                condition=Q(role=Role.EMPLOYER, scheme=None, entity__isnull=False)
                | Q(role__in=[Role.TRUSTEE, Role.DELEGATE], scheme__isnull=False, entity=None),
                name="role_fits_its_subject",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.user}, {self.role} of {self.scheme or self.entity}"
