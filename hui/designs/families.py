"""What the four families are called, and how they differ."""

from django.utils.translation import gettext_lazy as _

NAMES = {
    "lun": _("Fixed order (輪會)"),
    "suojin_a": _("Drawn, falling (縮金會甲)"),
    "suojin_b": _("Drawn, level (縮金會乙)"),
    "duiji": _("Drawn, growing (堆積會)"),
}

SUMMARIES = {
    "lun": _(
        "Everyone picks a turn in advance. Each pays one constant amount; early turns pay more."
    ),
    "suojin_a": _(
        "A draw picks each period's winner. The pot stays the same and the payments fall."
    ),
    "suojin_b": _(
        "A draw picks each period's winner. There is one amount before winning and one after."
    ),
    "duiji": _("A draw picks each period's winner. The pot grows, so waiting is rewarded."),
}
