"""Finding what a German page has left in English, or has made German by mistake."""

import html
import json
import re

ENGLISH = re.compile(
    r"\b(the|and|of|to|is|are|with|from|for|not|no|this|child|children|visit|walk|left|right|steps|stance|years)\b",
    re.IGNORECASE,
)


def words_on(page):
    """What is shown or read aloud, the figures' titles, captions and column names included."""
    figures = [json.loads(text) for text in re.findall(r'type="application/json">(.*?)</script>', page, re.DOTALL)]
    names = re.findall(r'"(?:text|name|title)": "([^"]*)"', json.dumps(figures, ensure_ascii=False))
    names += [str(figure["table"][0]) for figure in figures if "table" in figure]
    names += re.findall(r'(?:title|aria-label|placeholder|alt)="([^"]*)"', page)
    page = re.sub(r"<(script|code|pre)\b.*?</\1>|<[^>]*>", " ", page, flags=re.DOTALL)
    return html.unescape(" ".join([*page.split(), *names]))


def faults_in_german(page):
    words = words_on(page)
    english = [words[max(hit.start() - 30, 0) : hit.end() + 30] for hit in ENGLISH.finditer(words)]
    commas_for_machines = re.findall(r'\b(?:data-[\w-]+|min|max|step|style|href)="[^"]*\d,\d[^"]*"', page)
    return english + commas_for_machines
