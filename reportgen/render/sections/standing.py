"""The first page's messages: where a province stands, what it is known for, what it is exposed to."""

from reportgen.analysis.narrative.distinctions import Distinction, has_oil
from reportgen.analysis.narrative.exposure import Exposure
from reportgen.analysis.scenarios.stress import POWER_CUT_MONTHS
from reportgen.inputs.landmarks import SignatureProduct
from reportgen.inputs.money import Money, MoneyChoice
from reportgen.inputs.statistics import POPULATION_YEAR, SHARES_YEAR, WORKERS_YEAR, Profile, national_labour
from reportgen.render.document import Finding
from reportgen.render.language.prose import Prose, sentences
from reportgen.render.sections.author import Author

# A ratio to the national average is worded "times" from the first, and "about" within the second of 1.
TIMES_FROM, ABOUT_WITHIN = 1.5, 0.05
RANKS_WORTH_TELLING = 10
MOST_IN_HEADING, MOST_MAINSTAYS = 3, 2
FARMING_THEMES = ("farming", "farm_workers")  # "rice and tea" need not be followed by "farming"
MILLION = 1e6


def level(author: Author, ratio: float) -> Prose:
    """Returns a ratio to the national average in words."""
    voice = author.voice
    if ratio >= TIMES_FROM:
        return author.opening("level.times", times=voice.number(ratio, 1))
    if ratio > 1 + ABOUT_WITHIN:
        return author.opening("level.above", share=voice.share(ratio - 1))
    if ratio >= 1 - ABOUT_WITHIN:
        return author.opening("level.same")
    return author.opening("level.part", share=voice.share(ratio))


def standing_message(author: Author) -> Finding:
    """Returns its GDP, GDP per head, population and unemployment, each dated and beside the nation's."""
    voice, story, economy = author.voice, author.report.story, author.report.economy
    money = economy.money if story.official else money_of_the_accounts(author)
    values = {"money": voice.money(economy.gdp, money.unit), "year": voice.year(money.year, short=True)}
    share = voice.share(economy.share_of_nation, 1)
    if story.official:
        heading = author.opening("standing.projected" if money.projected else "standing.gdp", **values)
        rank, year = voice.ordinal(story.official.rank("gdp_share")), voice.year(SHARES_YEAR, short=True)
        text = [author.opening("standing.official_share", share=share, rank=rank, year=year)]
    else:
        heading = author.opening("standing.gdp", **values)
        text = [
            author.opening(
                "standing.own_share",
                share=share,
                year=voice.year(author.report.province.config.year, short=True),
            )
        ]
    if story.profile and economy.gdp_per_head and economy.gdp_per_head_over_nation:
        per_head = {
            "money": voice.money(economy.gdp_per_head, money.unit),
            "level": level(author, economy.gdp_per_head_over_nation),
        }
        text.append(author.opening("standing.per_head", **per_head))
        if story.official and has_oil(story.official) and story.kind != "oil_masks":
            without = level(author, story.official.gdp_per_head_without_oil)
            text.append(author.opening("standing.without_oil", level=without))
        text.append(_people(author, story.profile))
    return Finding(str(heading), sentences(*text))


def money_of_the_accounts(author: Author) -> Money:
    """Returns the money of the accounts' own year, in which their author will look for their own total."""
    economy, choice = author.report.economy, author.report.money_choice or MoneyChoice()
    if economy.province.growth_since_table is None:
        return economy.money
    return Money.of(economy.province, choice.model_copy(update={"year": economy.province.config.year}))


def _people(author: Author, profile: Profile) -> Prose:
    """Returns the sentence on population and unemployment."""
    voice = author.voice
    if profile.population >= MILLION:
        people = author.opening("standing.millions", count=voice.number(profile.population / MILLION, 1))
    else:
        people = author.opening("standing.thousands", count=voice.number(profile.population / 1000))
    return author.opening(
        "standing.people",
        people=people,
        counted=voice.year(POPULATION_YEAR, short=True),
        rate=voice.share(profile.unemployment, 1),
        national_rate=voice.share(national_labour().unemployment, 1),
        year=voice.year(WORKERS_YEAR, short=True),
    )


def known_for_message(author: Author) -> Finding | None:
    """Returns what published figures single it out for, or with the user's accounts, what those hold."""
    official = author.report.story.official
    return _published_strengths(author, official) if official else _makeup_of_the_accounts(author)


def _published_strengths(author: Author, profile: Profile) -> Finding:
    """Returns its signature products, its shares of the nation's, and what it lives on by our estimate."""
    voice, story = author.voice, author.report.story
    text = [_fact(author, one) for one in story.told if one != story.headlined]
    if story.products:
        claims = voice.listed([_product(author, product) for product in story.products])
        text.insert(0, author.opening("known.products", products=claims))
    if not text and not story.mainstays:
        sector, share = max(profile.sector_shares.items(), key=lambda pair: pair[1])
        text = [
            author.opening(
                "known.strongest", sector=voice.say(f"opening.sector.{sector}"), share=voice.share(share, 1)
            )
        ]
    lives_on = [
        author.opening(
            "known.about", sector=voice.name(one.name), share=voice.share(story.makeup.of(one).share)
        )
        for one in story.mainstays[:MOST_MAINSTAYS]
    ]
    if lives_on:
        text.append(author.opening("known.lives_on", parts=voice.listed(lives_on)))
    return Finding(str(_known_for_heading(author)), sentences(*text))


def _known_for_heading(author: Author) -> Prose:
    """Returns a heading such as "Known for rice and tea"."""
    voice, story = author.voice, author.report.story
    themes = [voice.text(product.name) for product in story.products]
    names_a_crop = any(product.kind in ("farm", "fish") for product in story.products)
    for distinction in story.told:
        if not (names_a_crop and distinction.theme in FARMING_THEMES):
            themes.append(voice.say(f"opening.theme.{distinction.theme}"))
    if not themes:
        return author.opening("known.makeup")
    return author.opening("known.heading", themes=voice.listed(list(dict.fromkeys(themes))[:MOST_IN_HEADING]))


def _product(author: Author, product: SignatureProduct) -> Prose:
    """Returns a phrase such as "90% of the nation's tea (1399)"."""
    voice = author.voice
    if product.share:
        claim = author.opening("known.product_share", product=product.name, share=voice.share(product.share))
    else:
        claim = author.opening("known.product_first", product=product.name, rank=voice.ordinal(1))
    if product.year is None:
        return claim
    return voice.prose("format.with_value", name=claim, value=voice.year(product.year, short=True))


def _makeup_of_the_accounts(author: Author) -> Finding | None:
    """Returns the largest parts of the user's own accounts, their specialities, and one published fact."""
    voice, story, makeup = author.voice, author.report.story, author.report.story.makeup
    parts = [(Prose.of(voice.say(f"opening.group.{name}")), part) for name, part in makeup.groups]
    parts = parts or [(voice.name(one.name), makeup.of(one)) for one in makeup.largest(makeup.roles.rankable)]
    largest = [
        voice.prose("format.with_value", name=name, value=voice.share(part.share))
        for name, part in parts[:3]
        if part.share > 0
    ]
    text = [author.opening("known.largest", parts=voice.listed(largest))] if largest else []
    if makeup.specialities and story.kind != "own.speciality":
        text.append(
            author.opening("known.special", sectors=voice.names(one.name for one in makeup.specialities[:2]))
        )
    text += [_fact(author, one) for one in story.told[:1]]
    return Finding(str(author.opening("known.makeup")), sentences(*text)) if text else None


def _fact(author: Author, one: Distinction) -> Prose:
    """Returns the sentence for one distinction. A first place or a low one may have words of its own."""
    voice = author.voice
    key = f"fact.{one.id}"
    if one.rank == 1 and voice.has(f"opening.{key}_first"):
        key += "_first"
    elif one.rank > RANKS_WORTH_TELLING and voice.has(f"opening.{key}_unranked"):
        key += "_unranked"
    year = voice.year(one.year, short=True) if one.year else ""
    return author.opening(key, share=voice.share(one.share), rank=voice.ordinal(one.rank), year=year)


def exposure_message(author: Author) -> Finding:
    """Returns the stress test in which it stands out most; with no others to compare, where money goes."""
    exposure = author.report.story.exposure
    return _stress(author, exposure) if exposure else _purchases(author)


def _stress(author: Author, exposure: Exposure) -> Finding:
    """Returns what the stress test would cost, and whether that is more than in most provinces."""
    voice, test, money = author.voice, exposure.test, author.report.money
    of_gdp = "stress.of_other_gdp" if exposure.without_oil else "stress.of_gdp"
    cost = author.opening(
        f"stress.cost.{test.name}",
        size=voice.share(abs(test.event.amount)),
        months=POWER_CUT_MONTHS,
        money=author.rough_money(test.amount),
        year=voice.year(money.year, short=True),
        part=author.opening(of_gdp, share=voice.share(exposure.share)),
    )
    if not exposure.stands_out:
        return Finding(
            str(author.opening(f"stress.usual.{test.name}")),
            sentences(cost, author.opening("stress.as_others")),
        )
    beside = author.opening("stress.median", share=voice.share(exposure.median))
    return Finding(str(author.opening(f"stress.unusual.{test.name}")), sentences(cost, beside))


def _purchases(author: Author) -> Finding:
    """Returns how much of every hundred spent stays in the region."""
    report = author.report
    # A table without imports by product does not say what final users take from abroad.
    knows_origins = report.province.national.imported_inputs is None
    here, elsewhere, abroad = (report.spending if knows_origins else report.inputs).per_hundred()
    heading = author.opening("purchases.spending" if knows_origins else "purchases.inputs", here=here)
    return Finding(str(heading), author.opening("purchases.rest", elsewhere=elsewhere, abroad=abroad))
