"""Each role's share of the economy. No sum can check a role, but a wrong one gives a share that none has."""

from reportgen.inputs.tables.layout import FINAL, IMPORTED_FINAL
from reportgen.inputs.tables.read.balance import Balance
from reportgen.sheets.text import Text

# Each role's name, and the least and most of value added that it is believed to be. The limits are wide
# enough for tables of domestic flows, and for small open economies.
_ROLES = {
    FINAL + "household": (Text("household consumption", "مصرف خانوارها"), 0.1, 1.3),
    FINAL + "government": (Text("government consumption", "مصرف دولت"), 0.0, 0.6),
    FINAL + "investment": (Text("investment", "تشکیل سرمایه"), 0.04, 0.7),
    "exports": (Text("exports", "صادرات"), 0.005, 3.0),
    "imports": (Text("imports", "واردات"), 0.005, 3.0),
    "compensation": (Text("wages", "جبران خدمات کارکنان"), 0.1, 0.9),
    "taxes_on_products": (Text("taxes on products", "خالص مالیات بر محصولات"), -0.2, 0.3),
}
_IN_EVERY_ECONOMY = (FINAL + "household", FINAL + "investment")
_PERSIAN_FIGURES = str.maketrans("0123456789.", "۰۱۲۳۴۵۶۷۸۹٫")


def role_shares(balance: Balance) -> dict[str, float]:
    """The total of each role that the table has, as a share of all value added."""
    layout, whole = balance.layout, float(balance.value_added.sum())
    kindred = {"imports": ["imported_inputs"], "taxes_on_products": ["taxes_by_product"]}
    totals = {}
    for role in _ROLES:
        roles = [role, *kindred.get(role, [])]
        if layout.has_imported_block:
            roles.append(IMPORTED_FINAL + role.removeprefix(FINAL))
        if assignments := layout.having(*roles):
            totals[role] = sum(each.sign * float(each.line.values.sum()) for each in assignments)
    if layout.second and layout.has_imported_block:
        totals["imports"] = float(layout.second.values.sum() + layout.total(IMPORTED_FINAL).sum())
    return {role: totals[role] / whole for role in _ROLES if role in totals and whole > 0}


def describe_shares(balance: Balance) -> str:
    """The shares in one sentence."""
    shares = role_shares(balance)
    percents = {role: f"{share:.1%}" for role, share in shares.items()}
    parts = (f"{name.en} {percents.get(role, 'none')}" for role, (name, *_) in _ROLES.items())
    return f"As shares of value added: {', '.join(parts)}."


def implausible_shares(balance: Balance) -> tuple[Text, ...]:
    """A warning, fit for a report, of each role whose share no economy has."""
    shares, doubts = role_shares(balance), []
    for role, (name, least, most) in _ROLES.items():
        if role in shares and not least <= shares[role] <= most:
            figure = f"{abs(100 * shares[role]):.1f}".translate(_PERSIAN_FIGURES)
            sign = "منفی " if shares[role] < 0 else ""
            doubts.append(
                Text(
                    f"The input-output table as read puts {name.en} at {shares[role]:.1%} of value added, "
                    "far from what economies usually show. A row or column may have been misread.",
                    f"در جدول داده–ستانده، نسبت {name.fa} به ارزش افزوده {sign}{figure} درصد است که با ارقام "
                    "متعارف فاصله زیادی دارد. ممکن است سطر یا ستونی از جدول نادرست شناسایی شده باشد.",
                )
            )
        elif role not in shares and role in _IN_EVERY_ECONOMY:
            doubts.append(
                Text(
                    f"The input-output table as read has no {name.en}, which every economy has. It may have "
                    "been counted under another final use.",
                    f"در جدول داده–ستانده ستونی برای {name.fa} شناسایی نشد. ممکن است این رقم در جزء دیگری از "
                    "تقاضای نهایی منظور شده باشد.",
                )
            )
    return tuple(doubts)
