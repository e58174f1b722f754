#!/usr/bin/env python3
"""Write tiny models with gensim, and the vectors that gensim gives, for the tests to compare with.

usage: scripts/make_model_fixtures.py        (pip install gensim)
"""

import re
from pathlib import Path

from gensim.models.fasttext import FastText, save_facebook_model

ROOT = Path(__file__).resolve().parent.parent
FIXTURES = ROOT / "tests/fixtures/models"
# In the vocabulary and outside it: plain, accented, elided and of one letter.
WORDS = ["roi", "chançon", "a", "l'", "roine", "öir", "é", "y", "entr'aidier", "ѣсть"]


def main() -> None:
    text = (ROOT / "corpora/sample/corpus/conte.txt").read_text(encoding="utf-8").lower()
    sentences = [re.findall(r"[^\W\d]+'?", line) for line in text.splitlines()[1:]]
    for name, shortest, longest in [("usual", 3, 6), ("letters", 1, 3), ("no-ngrams", 3, 0)]:
        model = FastText(
            sentences,
            vector_size=6,
            min_count=2,
            min_n=shortest,
            max_n=longest,
            bucket=200 if longest else 0,
            epochs=100,
            workers=1,
            seed=1,
        )
        save_facebook_model(model, str(FIXTURES / f"{name}.bin"))
        known = [word for word in WORDS if longest or word in model.wv.key_to_index]
        lines = [" ".join([word, *map(str, model.wv[word])]) for word in known]
        (FIXTURES / f"{name}.expected").write_text("\n".join(lines) + "\n", encoding="utf-8")
        if not longest:
            model.wv.save_word2vec_format(str(FIXTURES / "word2vec.bin"), binary=True)
            model.wv.save_word2vec_format(str(FIXTURES / "word2vec.vec"))


if __name__ == "__main__":
    main()
