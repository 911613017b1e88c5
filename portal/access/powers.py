"""What a person may do to other people's access to a scheme."""

from dataclasses import dataclass

from portal.access.models import Membership, Role, User
from schemes.models import Scheme


@dataclass(frozen=True, slots=True)
class Powers:
    user: User
    #: Staff and the scheme's trustees.
    over_everyone: bool
    over_delegates: bool

    @classmethod
    def of(cls, user: User, scheme: Scheme) -> "Powers":
        own = Membership.objects.filter(user=user, scheme=scheme).first()
        over_everyone = user.is_staff or (own is not None and own.role == Role.TRUSTEE)
        return cls(user, over_everyone, over_everyone or (own is not None and own.can_manage_users))

    def may_change(self, membership: Membership) -> bool:
        is_plain_delegate = membership.role == Role.DELEGATE and not membership.can_manage_users
        return self.over_everyone or (self.over_delegates and is_plain_delegate)

    def may_remove(self, membership: Membership) -> bool:
        """Anyone may leave."""
        return self.may_change(membership) or membership.user_id == self.user.pk


def may_give(user: User, membership: Membership | None) -> bool:
    """Whether they could give this role to anyone they chose. None is an administrator's."""
    if user.is_active and membership and membership.scheme:
        return Powers.of(user, membership.scheme).may_change(membership)
    return user.is_active and user.is_staff
