"""The words and signs for clockwise and counter-clockwise, in the four languages."""

import re

_AGAINST = (
    r"↺|⟲|\bc\.?c\.?w|\bacw|\b(?:counter|anti)[- ]?clock-?wise|\bпротив?\s+(?:ход[ау]\s+)?(?:час|год|ч\.\s?с)"
    r"|\bprzeciwnie|\bw\s+lewo"
)
_WITH = r"↻|⟳|\bc\.?w|\bclock-?wise|\bпо\s+(?:ходу\s+)?(?:час|ч\.\s?с)|\bза\s+(?:ходом\s+)?год|\bzgodnie|\bw\s+prawo"
_HANDS = r"\s+(?:do|ze?)\s+(?:ruch\w+\s+)?wskazów\w+(?:\s+zegara)?"
_CLOCK = rf"(?:овой|инников\w+|{_HANDS}|\s+direction)?\.?(?:\s+стр\w*)?"
# At the end of a value. The group `ccw` is empty if the sense is clockwise.
SENSE = re.compile(rf"[\s,(]*(?:\bin\s+(?:the|an?)\s+)?(?:(?P<ccw>{_AGAINST})|{_WITH}){_CLOCK}\.?\)?\.?$", re.I)
