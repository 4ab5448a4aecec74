"""Text set in the Symbol font, where the letter `s` prints a sigma."""

_LATIN = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ-@^£¥¢²°±³´¸¹º»®ÞÖ×Æå·\\"
_PRINTED = "αβχδεφγηιφκλμνοπθρστυϖωξψζΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ−≅⊥≤∞′″°±≥×÷≠≡≈→⇒√·ØΣ·∴"
_TABLE = str.maketrans(_LATIN, _PRINTED)
_PRIVATE_USE = {0xF000 + code: code for code in range(0x20, 0x100)}


def from_symbol_font(text: str) -> str:
    """Word stores the font's codes either as they are or moved to U+F000."""
    return text.translate(_PRIVATE_USE).translate(_TABLE)
