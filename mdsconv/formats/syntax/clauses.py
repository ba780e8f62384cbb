"""Where a statement ends: at a line end, a semicolon, a word of prose, or the next name =."""

import re

from mdsconv.formats.syntax.grids import is_matrix
from mdsconv.formats.syntax.spellings import PARAMETERS, names_field
from mdsconv.formats.syntax.tokens import OPERATORS, Language, Tokens, joints, kinds_of, spelled

# Any other word might change the meaning of the matrix, so it is refused.
_WORDS = re.compile(
    "∈|over|where|with|and|in|is|mod|modulo|modulus|let|be|the|an|of|by|such|that|satisfies"
    "|satisfying|given|defined|denotes|has|consider|we|root|zero|primitive|irreducible|minimal|element"
    "|polynomials?|generators?|generated|matrix|encoder|code|convolutional|field|finite"
    "|parity-check|parity|check|puncturing|pattern|then|generates|mds",
    re.IGNORECASE,
)
_IS_NUMBER = r" ?= ?(?:[0-9]+|[({]*[0-9]+\}? ?/ ?\{?[0-9]+[})]*)"
_NOUNS = ("code", "convolutional", "MDS")
_OPERATOR_WORDS = ("and", "in", "is", "mod")
_OPENERS = ("for", "parfor", "while", "if", "switch", "try", "function", "procedure", "repeat")
_PYTHON_OPENERS = (*_OPENERS, "def", "class", "elif", "else", "except", "finally", "match", "with")
# A line that starts with one of these continues the statement above it.
_GOES_ON = {"": (*"=+*/",), "MATLAB": ("=",), "Magma": (*"=+-*/",), "Python": ()}


class Clauses:
    """The tokens of a file, which start and end with a line end."""

    def __init__(self, tokens: Tokens, language: Language, defined: set[str]) -> None:
        self.tokens, self.language, self.defined = tokens, language, defined

    def word(self, index: int) -> str:
        """The word of prose that this token is, if any."""
        before, token, after = self.tokens[index - 1 : index + 2]
        text, follows = token.text.lower().replace(" ", "-"), _WORDS.fullmatch(before.text)
        if text == "a" and (follows or token.text == "A"):
            noun = _WORDS.fullmatch(after.text) and after.text not in ("is", "be", "in", "∈")
            return text if noun or (after.kind == "(" and self.word(index + 1)) else ""
        if text == "(" and before.text in ("a", "an", "the") and after.text in _NOUNS:
            return "code"  # As in "a (3,1,2) code".
        if text == "check" and not re.match("matri|polynomial", after.text):
            return ""  # A verb.
        keyword = (self.language, text) in (("Python", "with"), ("Magma", "where"))
        if keyword or not _WORDS.fullmatch(text) or token.text in self.defined:
            return ""
        called = after.kind in ("(", "[") and (not after.gap or (text == "matrix" and not follows))
        method = before.kind == "." and not token.gap
        operator = self.language and text in _OPERATOR_WORDS
        return "" if called or method or operator else text

    def _head(self, first: int, sign: int, tuples: bool) -> int:
        """Where the left side of the = at `sign` starts, which is not before `first`."""
        tokens = self.tokens
        if tuples and re.fullmatch("(NAME,)+NAME", "".join(kinds_of(tokens[first:sign]))):
            return first  # As in q, n = 7, 3.
        for index in range(sign - 1, first, -1):
            left, right = tokens[index - 1 : index + 1]
            # Inside a relation such as a^2 + 2 a = 1, a blank is a product.
            named = right.kind == "NAME" and right.text[0] in "GgHhqKMnkmrR" and sign - index <= 2
            apart = joints([left, right]) and (named or right.gap > 1 or is_matrix(left))
            if left.kind in (",", "&", ":") or (left.kind == "." and right.gap) or apart:
                return index if right.kind != "(" or left.kind != "NAME" else index - 1
        return first

    def _after_parameter(self, start: int, index: int) -> bool:
        """Whether a matrix follows a parameter here, as in r = 1/2, (23, 35)."""
        token, after = self.tokens[index : index + 2]
        # M = 2 [1, z] is a product.
        apart = token.gap and is_matrix(token) and self.tokens[start].text != "M"
        if index - start > 5 or not (apart or (token.kind == "," and is_matrix(after))):
            return False
        return bool(re.fullmatch(PARAMETERS + _IS_NUMBER, spelled(self.tokens[start:index])))

    def end(self, start: int) -> int:
        """Where the statement that starts here ends. In q: 7, the colon becomes =."""
        tokens, side, field = self.tokens, start, names_field(self.tokens[start : start + 2])
        opening = spelled(tokens[max(start - 2, 0) : start + 2]).lower()
        single = not self.language and re.search(r"\bq ?:?=$|modulus", opening)
        for index in range(start + 1, len(tokens) - 1):
            before, token, after = tokens[index - 1 : index + 2]
            if token.kind == ":" and index - start <= 2 and not field and not self.language:
                short = re.fullmatch(r"[A-Za-z]_?[0-9]*", tokens[start].text)
                if short or (tokens[start].kind == "NAME" and after.kind in ("[", "(", "NUMBER")):
                    token.kind = "="
            if token.kind == "\n":
                goes_on = before.kind in (*OPERATORS, "=") or after.kind in _GOES_ON[self.language]
                everything = tokens[index - 2].text == "import"
                if token.text or everything or not (goes_on or index == side):
                    return index
                side += index == side
            elif token.kind == "=":
                listed = field or (side > start and tokens[index - 2].kind == ",")
                one_to_a_line = self.language in ("Python", "Magma") and not listed
                if not one_to_a_line and (head := self._head(side, index, side == start)) > side:
                    return head
                side = index + 1
            elif token.kind == ";" and index == side and not self.language:
                side += 1  # LaTeX's line break after =.
            elif token.kind == ";" or self.word(index):
                return index
            elif not self.language:
                next_field = names_field([token, after]) and before.kind not in (*OPERATORS, "=")
                number = token.kind == "NUMBER" and joints([before, token])
                matrix = token.gap and (number or (is_matrix(token) and token.content[1:]))
                stop = token.kind == "." and after.gap
                sentence = stop or (before.kind, after.text) == (",", "is")
                sentence = sentence or (token.kind == "," and bool(single))
                if (
                    token.kind == ":"
                    or next_field
                    or (field and side == start and matrix)
                    or sentence
                    or self._after_parameter(start, index)
                ):
                    return index
        return len(tokens) - 1

    def block_end(self, start: int) -> int | None:
        """Where the loop, branch or function that starts here ends, if one does."""
        tokens, last = self.tokens, len(self.tokens) - 1
        word = tokens[min(start + 2 * (tokens[start + 1].text == ":="), last)].text
        if self.language == "Python" and word in _PYTHON_OPENERS and word not in self.defined:
            lines = (i for i in range(start, last) if tokens[i].kind == "\n" != tokens[i + 1].kind)
            return next((i for i in lines if tokens[i + 1].gap <= tokens[start].gap), last)
        openers = (*_OPENERS, "case") if self.language == "Magma" else _OPENERS
        if word not in openers or word in self.defined:
            return None
        depth = 0
        for index in range(start, last):
            text = tokens[index].text
            depth += text in openers and tokens[index - 1].text != "end"
            depth -= bool(re.fullmatch("end(?:for|while|if|switch|function)?|until", text))
            if not depth and index > start + 1:
                return index + 1 + (tokens[index + 1].text in openers)
        if not self.language:
            raise tokens[start].error(f"this {word} has no end; comments start with #")
        return last
