"""What is stored about an association. Shares, periods and members go by their numbers in it."""

from hui.associations.models.association import Association, Period
from hui.associations.models.people import Invitation, Member, Organizer, Reminder, Share
from hui.associations.models.rounds import Bid, Draw

__all__ = [
    "Association",
    "Bid",
    "Draw",
    "Invitation",
    "Member",
    "Organizer",
    "Period",
    "Reminder",
    "Share",
]
