"""Every Persian catalogue keeps to one term for each thing, in the register of an official planning paper."""

import re
import tomllib

import pytest

from reportgen.render.language.catalogue import _flattened
from reportgen.resources import SHIPPED_TEMPLATES

CATALOGUES = sorted((SHIPPED_TEMPLATES / "messages/fa").glob("*.toml"))
# The form to avoid, what to write instead, and a phrase that the pattern must catch.
GLOSSARY = [
    (r"تولید ناخالص|اندازهٔ اقتصاد|\bتولید کشور", "محصول ناخالص داخلی", "سهم از تولید کشور"),
    (r"درآمد (در )?استان|درآمد \(ارزش", "ارزش افزودهٔ استان", "درآمد در استان"),
    (r"(?<!گروه )\bصنعت\b(?! \(ساخت\)|\u200c)", "صنعت (ساخت)، گروه صنعت، or رشته‌فعالیت", "سهم صنعت"),
    (r"الگو(?!ریتم|ی (مصرف|هزینه|کشت))", "مدل", "برآورد الگوست"),
    (r"کار یک سال|(شغل|اشتغال) برای یک سال|نفر[ \u200c]?سال\b", "نفر-سال", "۱۷۰ نفر سال"),
    (r"رتبهٔ (نخست|اول|دوم|سوم|چهارم|پنجم|ششم|هفتم|هشتم|نهم|\w*دهم)", "رتبهٔ ۶", "رتبهٔ ششم"),
    (r"چه باید کرد", "توصیه‌های سیاستی", "چه باید کرد؟"),
    (r"گذشته از", "به‌جز", "گذشته از خدمات"),
    (r"بیرون از کشاورزی", "در بخش‌های غیرکشاورزی", "بیرون از کشاورزی"),
    (r"همین\u200cجا", "در استان", "همین\u200cجا می‌ماند"),
    (r"(درصد|\}) (آن )?خارجی است", "از خارج کشور وارد می‌شود", "{share} خارجی است"),
    (r"کشش تأمین", "جاذبهٔ تأمین‌کنندگان", "کشش تأمین‌کنندگان"),
    (r"(?<!پیوند )(?<!پیوندهای )(پسین|پیشین) وزنی", "پیوند پسین وزنی", "پسین وزنی"),
    (r"بازتولید", "بازآزمایی", "بازتولید سطربه‌سطر"),
    (
        r"\bما\b|(کنی|کردی|گیری|دهی|نامی|سنجی|پرسی|دانی|داری|کرده\u200cای)م\b",
        "the passive; برآورد حاضر",
        "برآورد ما",
    ),
    (r"[\u064e\u064f\u0650]", "no vowel signs, which break copying from a PDF", "سال\u0650"),
]
IMPERATIVE = re.compile(r"\b(ن?کنید|دهید|ب(گیر|بین|ینداز|بر|خوان|نویس|فرست|زن|گذار|ساز|رو|سنج|یفزای)ید)\b")
# A form may tell its user what to type or press. Such a message has one of these words in its key.
CONTROL = re.compile(r"\b(explorer|whatif|form|control|invalid|\w*hint|\w*error|no_script)\b")


def faults(key, text):
    found = [(match[0], write) for avoid, write, _ in GLOSSARY if (match := re.search(avoid, text))]
    if (match := IMPERATIVE.search(text)) and not CONTROL.search(key):
        found.append((match[0], "پیشنهاد می‌شود …"))
    return [f"{key}: {avoid} -> {write}" for avoid, write in found]


@pytest.mark.parametrize("path", CATALOGUES, ids=lambda path: path.stem)
def test_catalogue_keeps_to_the_glossary(path):
    messages = _flattened(tomllib.loads(path.read_text(encoding="utf-8")))
    found = [fault for key, text in messages for fault in faults(key, text)]
    assert not found, "\n".join(found)


def test_each_form_to_avoid_is_caught_and_the_right_ones_pass():
    assert all(len(faults("story.text", wrong)) == 1 for _, _, wrong in GLOSSARY)
    assert faults("advice.text", "طرح‌ها را جلو بیندازید") and not faults("explorer.hint", "عددی وارد کنید")
    right = "سهم صنعت (ساخت) و گروه صنعت از محصول ناخالص داخلی، پیوند پسین وزنی و ۱۷۰ نفر-سال برآورد مدل است"
    assert faults("story.text", right) == []
