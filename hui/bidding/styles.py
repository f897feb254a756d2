"""What the three ways of bidding are called, and how they differ."""

from django.utils.translation import gettext_lazy as _

NAMES = {
    "discount": _("Discount bids (內標)"),
    "premium": _("Premium bids (外標)"),
    "chit": _("Chit auction"),
}

SUMMARIES = {
    "discount": _("Everyone still waiting pays the base less the winning bid."),
    "premium": _("A winner pays the base plus their own bid in every later round."),
    "chit": _(
        "The winner gives up the bid from the whole pot. After the commission, all share it."
    ),
}
