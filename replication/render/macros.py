"""LaTeX as tokens, and the macros that a notebook defines."""

import re
from typing import NamedTuple

Tokens = list[str]
_TOKEN = re.compile(r"%[^\n]*|\\[a-zA-Z]+|\\.|.", re.DOTALL)
_MOST_EXPANSIONS = 5000


class FormulaError(ValueError):
    """Why a formula cannot be converted."""


def tokens_of(latex: str) -> Tokens:
    if re.search(r"\d%[^\n]*\Z", latex):
        raise FormulaError("% starts a comment: write \\% for per cent")
    tokens = [token for token in _TOKEN.findall(latex) if token[0] != "%"]
    depth = 0
    for token in tokens:
        if (depth := depth + (token == "{") - (token == "}")) < 0:
            break
    if depth:
        raise FormulaError("its braces do not pair up")
    return tokens


def joined(tokens: Tokens) -> str:
    """The text that they came from, with a space where a command would run into a letter."""
    return re.sub(r"\0(?=[a-zA-Z])", " ", "".join(map(_ended, tokens))).replace("\0", "")


def _ended(token: str) -> str:
    return f"{token}\0" if re.fullmatch(r"\\[a-zA-Z]+", token) else token


def take_if(tokens: Tokens, wanted: str) -> bool:
    """Remove the next token that is no space, if it is this one."""
    at = next((at for at, token in enumerate(tokens) if not token.isspace()), None)
    if at is None or tokens[at] != wanted:
        return False
    del tokens[: at + 1]
    return True


def take_argument(tokens: Tokens, command: str) -> Tokens:
    """Remove one token, or a group in braces."""
    if take_if(tokens, "{"):
        return _take_until(tokens, "}")
    while tokens and tokens[0].isspace():
        del tokens[0]
    if not tokens or tokens[0] in ("}", "&", "\\\\"):
        raise FormulaError(f"{command} lacks an argument")
    return [tokens.pop(0)]


def take_option(tokens: Tokens) -> Tokens | None:
    return _take_until(tokens, "]") if take_if(tokens, "[") else None


def _take_until(tokens: Tokens, closing: str) -> Tokens:
    depth = 0
    for at, token in enumerate(tokens):
        if token == closing and depth == 0:
            taken, tokens[: at + 1] = tokens[:at], []
            return taken
        depth += (token == "{") - (token == "}")
    raise FormulaError(f"a {closing} is missing")


class _Macro(NamedTuple):
    body: Tokens
    arguments: int = 0
    default: Tokens | None = None  # of a first argument in square brackets


class Macros:
    """As in Jupyter, a macro holds from its definition to the end of the notebook."""

    def __init__(self) -> None:
        self._defined: dict[str, _Macro] = {}

    def expand(self, tokens: Tokens) -> Tokens:
        """The same formula without definitions, and with each macro replaced."""
        waiting, done, expansions = list(tokens), [], 0
        while waiting:
            token = waiting.pop(0)
            if token in ("\\newcommand", "\\renewcommand", "\\providecommand"):
                self._new_command(token, waiting)
            elif token == "\\def":
                self._definition(token, waiting)
            elif token == "\\let":
                name = joined(take_argument(waiting, token))
                take_if(waiting, "=")
                meaning = take_argument(waiting, token)
                self._defined[name] = self._defined.get(meaning[0], _Macro(meaning))
            elif token == "\\DeclareMathOperator":
                self._new_operator(token, waiting)
            elif token in self._defined:
                if (expansions := expansions + 1) > _MOST_EXPANSIONS:
                    raise FormulaError(f"the macro {token} never ends")
                waiting[:0] = self._replacement(token, waiting)
            else:
                done.append(token)
        return done

    def _new_command(self, command: str, waiting: Tokens) -> None:
        take_if(waiting, "*")
        name = joined(take_argument(waiting, command)).strip()
        count = joined(take_option(waiting) or ["0"]).strip()
        if not count.isdecimal():
            raise FormulaError(f"{command} needs a number of arguments, not {count!r}")
        default = take_option(waiting)
        macro = _Macro(take_argument(waiting, command), int(count), default)
        if command != "\\providecommand" or name not in self._defined:
            self._defined[name] = macro

    def _definition(self, command: str, waiting: Tokens) -> None:
        name, count = joined(take_argument(waiting, command)), 0
        while take_if(waiting, "#"):
            count += len(take_argument(waiting, command))
        self._defined[name] = _Macro(take_argument(waiting, command), count)

    def _new_operator(self, command: str, waiting: Tokens) -> None:
        star = ["*"] if take_if(waiting, "*") else []
        name = joined(take_argument(waiting, command)).strip()
        words = take_argument(waiting, command)
        self._defined[name] = _Macro(["\\operatorname", *star, "{", *words, "}"])

    def _replacement(self, name: str, waiting: Tokens) -> Tokens:
        macro, arguments = self._defined[name], []
        if macro.default is not None:
            given = take_option(waiting)
            arguments.append(macro.default if given is None else given)
        arguments += [take_argument(waiting, name) for _ in range(macro.arguments - len(arguments))]
        body, replaced = list(macro.body), []
        while body:
            if (token := body.pop(0)) != "#":
                replaced.append(token)
            elif body and body[0] in map(str, range(1, len(arguments) + 1)):
                replaced += arguments[int(body.pop(0)) - 1]
            else:
                raise FormulaError(f"{name} uses an argument that it does not have")
        return replaced
