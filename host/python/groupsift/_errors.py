"""The exceptions, and the one warning."""


class Error(Exception):
    """The base of groupsift's exceptions."""


class NotMember(Error):
    """The element is no member. That is proved, unless the message says what it assumes."""


class Unreachable(Error):
    """No member takes the state to the goal. That is proved."""


class Undecided(Error):
    """It is not known whether the element is a member. The message says why."""


class BadInput(Error, ValueError):
    """An element, a file or an option is malformed, or does not suit the group."""


class OutOfReach(Error):
    """The group or the word is beyond a limit. The message says which."""


class Unproved(UserWarning):
    """An order, or a ``False`` from ``in``, rests on the assumption in the message."""
