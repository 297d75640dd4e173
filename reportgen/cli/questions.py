"""The questions of `import`, asked one by one in a terminal."""

import re

import click

from reportgen.cli.console import tell
from reportgen.inputs.accounts.match.mapping import (
    ACTIVITY,
    LEAVE_OUT,
    REGION,
    UNCOVERED,
    Choice,
    MappingRow,
    is_yes,
)
from reportgen.sheets.names import latin_digits, tidy

_OPENING = """\
Some names need your answer. Type the number of a choice; or national activities, as A17..A19 A21; or a word
to search for. A dash leaves the line out, and q stops and keeps your answers in a mapping file.
شماره یک گزینه، کد فعالیت‌های ملی یا واژه‌ای برای جست‌وجو را بنویسید. خط تیره سطر را کنار می‌گذارد."""
_QUESTIONS = {
    ACTIVITY: 'Which national activities does "{0.label}" cover?',
    REGION: 'Which place is "{0.label}"?',
    UNCOVERED: "No line covers {0.label} ({0.suggestion_name}). Which line includes it?",
}
_MEANING_OF_DASH = {
    ACTIVITY: "leave it out",
    REGION: "leave it out",
    UNCOVERED: "none: there is no such output",
}
_ALL_ABSENT = "--"


class Dialogue:
    """Asks one import's questions, and remembers an answer that holds for all the rest."""

    def __init__(self) -> None:
        self.has_begun = False
        self.are_rest_absent = False

    def ask(self, questions: list[MappingRow], problem: str) -> str | None:
        """Asks the first question, and returns the answer; or None if the user stops."""
        question = questions[0]
        if question.kind == UNCOVERED and self.are_rest_absent:
            return LEAVE_OUT
        if not self.has_begun:
            tell(_OPENING)
            self.has_begun = True
        left = sum(each.kind == question.kind for each in questions)
        tell(f"That cannot be used: {problem}" if problem else "")
        tell(f"[{left} left] {_QUESTIONS[question.kind].format(question)}")
        if question.remark and question.kind != UNCOVERED and not question.remark.startswith("Not a known"):
            tell(f"  {question.remark}")
        choices = _show_choices(question, "", left)
        while (typed := _typed()).lower() not in ("q", "quit", "خروج"):
            number = latin_digits(typed)
            if number in map(str, range(1, len(choices) + 1)):
                return choices[int(number) - 1].answer
            if typed == _ALL_ABSENT and question.kind == UNCOVERED:
                self.are_rest_absent = True
            if typed and not typed.strip("-–—"):
                return LEAVE_OUT
            if is_yes(typed) and question.suggestion:
                return question.suggestion
            if typed and (question.kind == REGION or _is_ids(question, number)):
                return typed
            choices = _show_choices(question, typed, left)
        return None


def _is_ids(question: MappingRow, typed: str) -> bool:
    """Whether an answer is ids: with digits or a range, or single letters. A bare number is a choice."""
    return (
        question.kind == ACTIVITY
        and not typed.isdecimal()
        and re.search(r"\d|\.\.|^[A-Z]( [A-Z])*$", typed) is not None
    )


def _show_choices(question: MappingRow, typed: str, left: int) -> list[Choice]:
    """Prints the numbered choices for the words typed, and returns them."""
    choices = question.choices(typed) if question.choices else []
    if typed and not choices:
        tell(f'  Nothing is found for "{typed}". Try another word.')
    for number, choice in enumerate(choices, 1):
        is_suggested = choice.answer == question.suggestion
        tell(f"  {number}  {choice.answer}  {choice.meaning}{'  (suggested)' if is_suggested else ''}")
    tell(f"  -  {_MEANING_OF_DASH[question.kind]}")
    if question.kind == UNCOVERED and left > 1:
        tell(f"  {_ALL_ABSENT} none, for all {left} of them")
    return choices


def _typed() -> str:
    try:
        return tidy(click.prompt("", default="", show_default=False, prompt_suffix="> ", err=True))
    except click.Abort:  # Ctrl+C, or the end of the input
        return "q"
