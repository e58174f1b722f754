-- A released migration never changes. A change of schema is a new file.

CREATE TABLE settings (name TEXT PRIMARY KEY, value TEXT NOT NULL) STRICT;

-- In the order of the lexicon's rows. `name` is the lemma with straight apostrophes.
CREATE TABLE lexemes (
    id INTEGER PRIMARY KEY,
    lemma TEXT NOT NULL,
    name TEXT NOT NULL,
    upos TEXT NOT NULL,
    status TEXT NOT NULL,
    source TEXT,
    origin TEXT NOT NULL,
    residue TEXT,
    occurrences INTEGER NOT NULL DEFAULT 0,
    cluster INTEGER,
    revision INTEGER NOT NULL DEFAULT 0,
    removed INTEGER NOT NULL DEFAULT 0,
    UNIQUE (name, upos)
) STRICT;
CREATE INDEX removed_lexemes ON lexemes (id) WHERE removed;

-- A removed fact stays, so that loading a run does not bring it back.
CREATE TABLE facts (
    id INTEGER PRIMARY KEY,
    lexeme INTEGER NOT NULL REFERENCES lexemes,
    field TEXT NOT NULL,
    value TEXT NOT NULL,
    status TEXT NOT NULL,
    source TEXT,
    removed INTEGER NOT NULL DEFAULT 0,
    UNIQUE (lexeme, field, value)
) STRICT;
CREATE INDEX links ON facts (replace(value, '’', '''')) WHERE field = 'variant_of';

-- The user's own columns, by their place in the table.
CREATE TABLE cells (
    lexeme INTEGER NOT NULL REFERENCES lexemes,
    place INTEGER NOT NULL,
    value TEXT NOT NULL,
    edited INTEGER NOT NULL DEFAULT 0,
    PRIMARY KEY (lexeme, place)
) STRICT, WITHOUT ROWID;

-- The Alexina files that the lexicon was read from, kept so that they can be written back.
CREATE TABLE documents (name TEXT NOT NULL UNIQUE, bytes BLOB NOT NULL) STRICT;

-- Lemmas and forms without case or accents.
CREATE TABLE search_keys (
    is_form INTEGER NOT NULL,
    key TEXT NOT NULL,
    lexeme INTEGER NOT NULL REFERENCES lexemes,
    PRIMARY KEY (is_form, key, lexeme)
) STRICT, WITHOUT ROWID;

CREATE TABLE form_counts (
    lexeme INTEGER NOT NULL REFERENCES lexemes,
    form TEXT NOT NULL,
    tagged INTEGER NOT NULL,
    untagged INTEGER NOT NULL,
    PRIMARY KEY (lexeme, form)
) STRICT, WITHOUT ROWID;

-- Corpus lines as JSON: of a lexeme, with an empty form, or of a form, with lexeme 0.
CREATE TABLE corpus_lines (
    lexeme INTEGER NOT NULL,
    form TEXT NOT NULL,
    lines TEXT NOT NULL,
    UNIQUE (lexeme, form)
) STRICT;

CREATE TABLE propositions (
    number INTEGER PRIMARY KEY,
    id TEXT NOT NULL UNIQUE,
    kind TEXT NOT NULL,
    lexeme INTEGER NOT NULL REFERENCES lexemes,
    upos TEXT NOT NULL,
    target TEXT NOT NULL,
    target_lexeme INTEGER REFERENCES lexemes,
    confidence REAL NOT NULL,
    source TEXT NOT NULL,
    evidence TEXT NOT NULL,
    -- Its spelling change, if it has exactly one.
    change TEXT,
    -- The load that last brought it.
    load INTEGER NOT NULL,
    status TEXT NOT NULL DEFAULT 'pending',
    action INTEGER REFERENCES actions,
    note TEXT,
    correction TEXT
) STRICT;
CREATE INDEX queue ON propositions (status, kind, confidence DESC);
CREATE INDEX queue_by_upos ON propositions (status, kind, upos, confidence DESC);
CREATE INDEX by_lexeme ON propositions (lexeme);
CREATE INDEX by_target ON propositions (target_lexeme) WHERE target_lexeme IS NOT NULL;
-- Without it, each new action makes the foreign-key check read every proposition.
CREATE INDEX by_action ON propositions (action) WHERE action IS NOT NULL;
CREATE INDEX by_change ON propositions (status, kind, change, confidence) WHERE change IS NOT NULL;

-- How many propositions there are, by hundredth of confidence. Counting them anew is too slow.
CREATE TABLE tallies (
    status TEXT NOT NULL,
    kind TEXT NOT NULL,
    upos TEXT NOT NULL,
    hundredth INTEGER NOT NULL,
    count INTEGER NOT NULL,
    PRIMARY KEY (status, kind, upos, hundredth)
) STRICT, WITHOUT ROWID;
CREATE TRIGGER tally_decision AFTER UPDATE OF status ON propositions BEGIN
    UPDATE tallies SET count = count - 1 WHERE (status, kind, upos, hundredth) =
        (old.status, old.kind, old.upos, CAST(old.confidence * 100 AS INTEGER));
    INSERT INTO tallies VALUES (new.status, new.kind, new.upos, CAST(new.confidence * 100 AS INTEGER), 1)
        ON CONFLICT DO UPDATE SET count = count + 1;
END;

CREATE TABLE actions (
    id INTEGER PRIMARY KEY,
    at TEXT NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%SZ')),
    annotator TEXT NOT NULL,
    summary TEXT NOT NULL,
    undoes INTEGER REFERENCES actions,
    -- Of the files that it loaded.
    checksum TEXT
) STRICT;
CREATE INDEX undoings ON actions (undoes) WHERE undoes IS NOT NULL;

CREATE TABLE events (
    id INTEGER PRIMARY KEY,
    action INTEGER NOT NULL REFERENCES actions,
    lexeme INTEGER NOT NULL REFERENCES lexemes,
    proposition TEXT,
    change TEXT NOT NULL
) STRICT;
CREATE INDEX events_by_action ON events (action, proposition);
CREATE INDEX events_by_lexeme ON events (lexeme);

CREATE TRIGGER actions_stay BEFORE DELETE ON actions BEGIN SELECT RAISE(ABORT, 'history is append-only'); END;
CREATE TRIGGER actions_hold BEFORE UPDATE ON actions BEGIN SELECT RAISE(ABORT, 'history is append-only'); END;
CREATE TRIGGER events_stay BEFORE DELETE ON events BEGIN SELECT RAISE(ABORT, 'history is append-only'); END;
CREATE TRIGGER events_hold BEFORE UPDATE ON events BEGIN SELECT RAISE(ABORT, 'history is append-only'); END;

CREATE TABLE tokens (annotator TEXT PRIMARY KEY, sha256 TEXT NOT NULL UNIQUE) STRICT;
