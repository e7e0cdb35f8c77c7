"""What reading a file turned up besides its rows. Each list keeps its first entries and counts the rest."""

from collections import Counter
from dataclasses import dataclass, field

from readers.layouts.layout import Layout
from readers.problems import Problem, Question
from readers.sheets import Sheet

MOST_KEPT = 5000
MOST_QUESTIONS = 200


@dataclass
class Findings:
    problems: list[Problem] = field(default_factory=list)
    skipped: list[Problem] = field(default_factory=list)  # the cause says why
    notices: dict[str, None] = field(default_factory=dict)
    questions: dict[str, Question] = field(default_factory=dict)
    layouts: list[tuple[Sheet, Layout]] = field(default_factory=list)  # each heading that was read by
    counts: Counter[str] = field(default_factory=Counter)  # "problems", "skipped", and each question's key

    def refuse(self, problem: Problem) -> None:
        self.counts["problems"] += 1
        question = problem.question
        is_new = question and question.key not in self.questions and len(self.questions) < MOST_QUESTIONS
        if question and (is_new or question.key in self.questions):
            self.questions[question.key] = question
            self.counts[question.key] += 1
        if is_new or len(self.problems) < MOST_KEPT:
            self.problems.append(problem)

    def skip(self, skipped: Problem) -> None:
        self.counts["skipped"] += 1
        if len(self.skipped) < MOST_KEPT:
            self.skipped.append(skipped)

    def notice(self, text: str) -> None:
        self.notices[text] = None
