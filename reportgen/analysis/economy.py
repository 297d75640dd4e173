"""The size and make-up of a province's economy, as its accounts give them, whatever method a report uses."""

from collections.abc import Sequence
from dataclasses import dataclass

from reportgen.analysis.accounts import Accounts
from reportgen.analysis.national import membership
from reportgen.analysis.projection import in_accounts_year
from reportgen.core.arrays import Array, divide
from reportgen.inputs.model import Province, Sector
from reportgen.inputs.money import Money, MoneyChoice


@dataclass(frozen=True, eq=False)
class EconomyInAccounts:
    """Sums are in the data files' money, on the sector weights of the accounts' year."""

    province: Province  # on the table of its accounts' year
    money: Money  # in which reports state these sums
    output: Array  # by sector
    value_added: Array
    national_value_added: Array

    @classmethod
    def of(
        cls, province: Province, sectors: Sequence[Sector], choice: MoneyChoice | None = None
    ) -> "EconomyInAccounts":
        province = province if province.unprojected else in_accounts_year(province)
        national = province.national
        region, holds = Accounts.of(province, national.activities).region(), membership(sectors, national)
        earned = region.value_added
        if earned is None:
            earned = region.output * divide(national.value_added, national.output)
        return cls(
            province=province,
            money=Money.of(province, choice),
            output=holds @ region.output,
            value_added=holds @ earned,
            national_value_added=holds @ national.value_added,
        )

    @property
    def shares(self) -> Array:
        """Each sector's share of the province's value added."""
        return divide(self.value_added, self.value_added.sum())

    @property
    def national_shares(self) -> Array:
        return divide(self.national_value_added, self.national_value_added.sum())

    @property
    def rests_on_official_shares(self) -> bool:
        """Whether the accounts were made from the Statistical Centre's shares, so that its ranks apply."""
        return self.province.profile is not None and self.province.config.generated

    @property
    def share_of_value_added(self) -> float:
        """The province's share of the nation's."""
        return float(self.value_added.sum() / self.national_value_added.sum())

    @property
    def share_of_nation(self) -> float:
        """Its share of GDP: the official one where the accounts rest on it, or else the accounts' own."""
        profile = self.province.profile
        return profile.gdp_share if profile and self.rests_on_official_shares else self.share_of_value_added

    @property
    def gdp(self) -> float:
        """The province's GDP at basic prices, since no source divides taxes on products among provinces."""
        return self.share_of_nation * float(self.national_value_added.sum())

    @property
    def gdp_per_head(self) -> float | None:
        profile = self.province.profile
        return self.gdp / profile.population if profile else None

    @property
    def gdp_per_head_over_nation(self) -> float | None:
        profile = self.province.profile
        return self.share_of_nation / profile.population_share if profile else None
