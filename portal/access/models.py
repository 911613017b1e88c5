from typing import Any, ClassVar

from allauth.mfa.models import Authenticator
from django.conf import settings
from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.db import models
from django.db.models import Q, QuerySet
from django.utils import timezone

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
    #: False for an address typed into a page, until its owner follows an emailed link or it is vouched for.
    is_address_confirmed = models.BooleanField(default=True, db_default=True)
    #: Who held the copied link that set the password, and so may be the one who knows it.
    introduced_by = models.ForeignKey("self", models.PROTECT, null=True, blank=True, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)

    objects: ClassVar[UserManager] = UserManager()

    USERNAME_FIELD = EMAIL_FIELD = "email"

    def __str__(self) -> str:
        return self.name or self.email

    @property
    def has_joined(self) -> bool:
        return self.has_usable_password()

    @property
    def authenticators(self) -> QuerySet[Any]:
        found: QuerySet[Any] = Authenticator.objects.filter(user=self)
        return found

    @property
    def has_two_step(self) -> bool:
        return self.authenticators.filter(type=Authenticator.Type.TOTP).exists()

    @property
    def must_use_two_step(self) -> bool:
        return bool(settings.REQUIRE_TWO_STEP)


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
    #: For a delegate. A trustee always can.
    can_manage_users = models.BooleanField(default=False)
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
        return f"{self.user}, {self.role} of {self.subject}"

    @property
    def subject(self) -> Scheme | Entity:
        subject = self.scheme or self.entity
        assert subject, "role_fits_its_subject holds this"
        return subject

    @property
    def title(self) -> str:
        return "Delegate who manages users" if self.can_manage_users else self.get_role_display()


class Invitation(models.Model):
    """Lets a newcomer choose a password. Only a digest of the link's token is kept."""

    user = models.OneToOneField(User, models.CASCADE, related_name="invitation")
    digest = models.CharField(max_length=64, unique=True)
    #: Of a second link, shown to the inviter when there is no mail server.
    copy_digest = models.CharField(max_length=64, blank=True, db_default="")
    copied_by = models.ForeignKey(User, models.SET_NULL, null=True, blank=True, related_name="+")
    expires_at = models.DateTimeField()

    def __str__(self) -> str:
        return f"Invitation to {self.user}"

    @property
    def is_open(self) -> bool:
        return self.expires_at > timezone.now() and self.user.is_active and not self.user.has_joined


class AccessChange(models.Model):
    """One change to what a person may do. `before` or `after` is blank where they had no such access."""

    user = models.ForeignKey(User, models.PROTECT, related_name="+")
    scheme = models.ForeignKey(Scheme, models.PROTECT, null=True, related_name="+")
    entity = models.ForeignKey(Entity, models.PROTECT, null=True, related_name="+")
    before = models.CharField(max_length=64, blank=True)
    after = models.CharField(max_length=64, blank=True)
    actor = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        subject = self.scheme or self.entity or "The portal"
        return f"{subject}: {self.before or 'No access'} → {self.after or 'No access'}"
