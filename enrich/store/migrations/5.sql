-- The action by which a person removed a lexeme or fused it into another. Its `name` is then a
-- tab and its id, which leaves the name free.
ALTER TABLE lexemes ADD COLUMN dropped_by INTEGER;
ALTER TABLE lexemes ADD COLUMN fused_into INTEGER;
-- Its place on the map.
ALTER TABLE lexemes ADD COLUMN x REAL;
ALTER TABLE lexemes ADD COLUMN y REAL;

-- Whether a person has set its tags, which a load then leaves alone.
ALTER TABLE facts ADD COLUMN tags_edited INTEGER NOT NULL DEFAULT 0;

-- The revision that the event gave its lexeme.
ALTER TABLE events ADD COLUMN revision INTEGER;

-- Older runs, the dictionary's own file and the history still use these names.
CREATE TABLE former_names (
    name TEXT NOT NULL,
    upos TEXT NOT NULL,
    lexeme INTEGER NOT NULL REFERENCES lexemes,
    lemma TEXT NOT NULL,
    action INTEGER NOT NULL,
    -- Whether the name was itself a correction, which was then taken back.
    is_undone INTEGER NOT NULL,
    PRIMARY KEY (name, upos, lexeme)
) STRICT;
CREATE INDEX former_names_by_lexeme ON former_names (lexeme);

-- A proposition's id follows from its names, and so changes with them.
CREATE TABLE former_ids (id TEXT PRIMARY KEY, current TEXT NOT NULL) STRICT;
CREATE INDEX former_ids_by_current ON former_ids (current);

-- The lexemes that a proposition was made for, where they have been fused into others.
ALTER TABLE propositions ADD COLUMN first_lexeme INTEGER;
ALTER TABLE propositions ADD COLUMN first_target INTEGER;

-- Propositions that a mending has made pointless. Undoing it brings them back.
-- A column that is added to `propositions` must be added here too.
CREATE TABLE shelved AS SELECT * FROM propositions WHERE false;
CREATE INDEX shelved_by_id ON shelved (id);
CREATE INDEX shelved_by_lexeme ON shelved (lexeme);
CREATE INDEX shelved_by_target ON shelved (target_lexeme);
CREATE INDEX shelved_by_first_lexeme ON shelved (first_lexeme);
CREATE INDEX shelved_by_first_target ON shelved (first_target);

-- The tables that have gone out, or have come back by `action`.
CREATE TABLE exports (id INTEGER PRIMARY KEY, path TEXT NOT NULL, action INTEGER) STRICT;
-- Only the rows that differ from the export before. `fingerprint` is NULL for one that is gone.
CREATE TABLE exported_rows (
    export INTEGER NOT NULL REFERENCES exports,
    lexeme INTEGER NOT NULL REFERENCES lexemes,
    name TEXT NOT NULL,
    upos TEXT NOT NULL,
    fingerprint BLOB,
    PRIMARY KEY (export, lexeme)
) STRICT;

-- What each annotator said of the propositions of a card that goes to two of them.
CREATE TABLE votes (
    proposition TEXT NOT NULL,
    annotator TEXT NOT NULL,
    action INTEGER NOT NULL,
    vote TEXT NOT NULL,
    PRIMARY KEY (proposition, annotator)
) STRICT;

-- Headwords and synonyms name a lexeme too.
DROP INDEX links;
CREATE INDEX links ON facts (replace(value, '’', '''')) WHERE field IN ('variant_of', 'headword', 'synonyms');
