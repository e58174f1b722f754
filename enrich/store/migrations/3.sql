-- Sources become a list, in JSON. NULL still means the file that the lexeme came from.
UPDATE lexemes SET source = json_array(source) WHERE source IS NOT NULL;
UPDATE facts SET source = json_array(source) WHERE source IS NOT NULL;

-- The command whose loads may refresh or withdraw a proposition. Until now, only its method told.
ALTER TABLE propositions ADD COLUMN command TEXT NOT NULL DEFAULT 'run';
UPDATE propositions SET command = methods.column2
FROM (VALUES
    ('merge-homograph', 'merge'),
    ('merge-spelling', 'merge'),
    ('lexicon-grammar', 'tables'),
    ('paradigm', 'acquire lemmas'),
    ('derivation', 'acquire derivatives'),
    ('unknown-words', 'acquire unknown'),
    ('local-maxima', 'acquire multiwords'),
    ('error-mining', 'acquire suspects'),
    ('verb-usage', 'acquire frames')
) AS methods
WHERE source = methods.column1;

-- With `reasons`, in JSON, `evidence` is empty and is worded when it is read.
ALTER TABLE propositions ADD COLUMN reasons TEXT;
ALTER TABLE propositions ADD COLUMN occurrences INTEGER NOT NULL DEFAULT 0;
ALTER TABLE propositions ADD COLUMN priority REAL NOT NULL DEFAULT 0;

-- What a command says of a proposition that another made first. It stands in if that one withdraws.
CREATE TABLE seconded (
    id TEXT NOT NULL,
    command TEXT NOT NULL,
    kind TEXT NOT NULL,
    lexeme INTEGER NOT NULL REFERENCES lexemes,
    target TEXT NOT NULL,
    target_lexeme INTEGER REFERENCES lexemes,
    confidence REAL NOT NULL,
    source TEXT NOT NULL,
    evidence TEXT NOT NULL,
    reasons TEXT,
    occurrences INTEGER NOT NULL,
    priority REAL NOT NULL,
    change TEXT,
    load INTEGER NOT NULL,
    PRIMARY KEY (id, command)
) STRICT;

-- Cards are dealt anew by every load. Each has the number of its first proposition.
CREATE TABLE card_members (proposition INTEGER PRIMARY KEY, card INTEGER NOT NULL) STRICT;
CREATE INDEX members_by_card ON card_members (card);
-- The cards that have a pending proposition.
CREATE TABLE cards (
    number INTEGER PRIMARY KEY,
    kind TEXT NOT NULL,
    priority REAL NOT NULL,
    confidence REAL NOT NULL
) STRICT;
CREATE INDEX cards_in_order ON cards (priority DESC, confidence DESC);
CREATE INDEX cards_of_a_kind ON cards (kind, priority DESC, confidence DESC);
CREATE TABLE card_tallies (kind TEXT PRIMARY KEY, count INTEGER NOT NULL) STRICT;
CREATE INDEX by_form ON propositions (target) WHERE kind = 'form';

CREATE TABLE texts (first_passage INTEGER PRIMARY KEY, name TEXT NOT NULL, passages INTEGER NOT NULL) STRICT;
CREATE TABLE passages (number INTEGER PRIMARY KEY, content TEXT NOT NULL) STRICT;
-- A word is explained if the lexicon has it. `key` is the word without its accents.
CREATE TABLE words (
    id INTEGER PRIMARY KEY,
    word TEXT NOT NULL UNIQUE,
    key TEXT NOT NULL,
    count INTEGER NOT NULL,
    explained INTEGER NOT NULL
) STRICT;
CREATE INDEX words_by_key ON words (key);
-- Five bytes an occurrence: its passage in four, most significant first, and its place there.
CREATE TABLE postings (word INTEGER PRIMARY KEY, places BLOB NOT NULL) STRICT;
CREATE TABLE coverage (words INTEGER NOT NULL, explained INTEGER NOT NULL) STRICT;
INSERT INTO coverage VALUES (0, 0);
CREATE TRIGGER cover AFTER UPDATE OF explained ON words BEGIN
    UPDATE coverage SET explained = explained + new.count * (new.explained - old.explained);
END;
-- Tokens that a person has found to be no words.
CREATE TABLE non_words (form TEXT PRIMARY KEY) STRICT;
