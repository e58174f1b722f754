-- An event may be about the lexicon as a whole, and then has no lexeme.
CREATE TABLE new_events (
    id INTEGER PRIMARY KEY,
    -- No foreign key, since the action's row is written last. While any key is unmet, each new lexeme
    -- makes SQLite search every table that refers to lexemes.
    action INTEGER NOT NULL,
    lexeme INTEGER REFERENCES lexemes,
    proposition TEXT,
    change TEXT NOT NULL,
    revision INTEGER,
    -- What a decision or a vote was about. Unlike the proposition's id, this outlasts any renaming.
    kind TEXT,
    target TEXT,
    target_lexeme INTEGER
) STRICT;
INSERT INTO new_events
SELECT e.id, e.action, e.lexeme, proposition, e.change, revision,
       coalesce(p.kind, s.kind), coalesce(p.target, s.target),
       -- A target that was fused away after the event is the one that it was about.
       coalesce((SELECT id FROM lexemes WHERE id = coalesce(p.first_target, s.first_target) AND dropped_by > e.action),
                p.target_lexeme, s.target_lexeme)
FROM events e
LEFT JOIN former_ids f ON f.id = proposition AND proposition NOT IN (SELECT id FROM propositions)
LEFT JOIN propositions p ON p.id = coalesce(f.current, proposition) AND e.change ->> 'of' IN ('decision', 'vote')
LEFT JOIN shelved s ON s.rowid = (SELECT rowid FROM shelved WHERE id = coalesce(f.current, proposition))
    AND p.id IS NULL AND e.change ->> 'of' IN ('decision', 'vote');
DROP TABLE events;
ALTER TABLE new_events RENAME TO events;
CREATE INDEX events_by_action ON events (action, proposition);
CREATE INDEX events_by_lexeme ON events (lexeme);
CREATE TRIGGER events_stay BEFORE DELETE ON events BEGIN SELECT RAISE(ABORT, 'history is append-only'); END;
CREATE TRIGGER events_hold BEFORE UPDATE ON events BEGIN SELECT RAISE(ABORT, 'history is append-only'); END;

-- Whether a `person` did it, or the import of the `dictionary`, or an `addition` from another lexicon.
ALTER TABLE actions ADD COLUMN agent TEXT NOT NULL DEFAULT 'person';
-- The name of the edited table that it loaded.
ALTER TABLE actions ADD COLUMN table_name TEXT;

-- The history says what a person has set.
ALTER TABLE facts DROP COLUMN tags_edited;
ALTER TABLE cells DROP COLUMN edited;
-- The action that made the row. Undoing that action deletes it.
ALTER TABLE facts ADD COLUMN added_by INTEGER;

-- A lexeme whose adding was undone leaves its name free.
UPDATE lexemes SET name = char(9) || id
WHERE removed AND id IN (SELECT lexeme FROM events WHERE change ->> 'of' = 'existence');

-- Its place in the dictionary, at the last import.
ALTER TABLE lexemes ADD COLUMN position INTEGER;

CREATE INDEX fusions ON lexemes (fused_into) WHERE fused_into IS NOT NULL;

-- The files that events name by their checksum: source files, and what an import said.
CREATE TABLE contents (sha256 TEXT PRIMARY KEY, bytes BLOB NOT NULL) STRICT;

-- An exported row carries its own identity.
DROP TABLE exported_rows;
DROP TABLE exports;

-- Pages read sources through these views, which a public connection replaces by its own.
CREATE VIEW lexeme_sources AS SELECT id, source FROM lexemes;
CREATE VIEW fact_sources AS SELECT id, source FROM facts;

-- Whether a pair of pseudo-synonyms was proposed both ways round. It is stored once, and the other
-- id is among its former ones.
ALTER TABLE propositions ADD COLUMN is_mutual INTEGER NOT NULL DEFAULT 0;
ALTER TABLE shelved ADD COLUMN is_mutual INTEGER NOT NULL DEFAULT 0;
-- Of the two rows of such a pair, one that the history names stays, or else the first.
CREATE TEMP TABLE mirrors AS
WITH reviewed (id) AS MATERIALIZED (
    SELECT proposition FROM events WHERE proposition IS NOT NULL
    UNION SELECT current FROM former_ids JOIN events ON proposition = former_ids.id
)
SELECT mirror.id AS id, kept.id AS kept
FROM propositions mirror CROSS JOIN propositions kept INDEXED BY by_lexeme
    ON kept.lexeme = mirror.target_lexeme AND kept.target_lexeme = mirror.lexeme AND kept.kind = mirror.kind
WHERE mirror.kind = 'pseudo-synonym' AND mirror.status = 'pending' AND mirror.id NOT IN reviewed
    AND (kept.id IN reviewed OR kept.number < mirror.number);
UPDATE propositions SET is_mutual = 1 WHERE id IN (SELECT kept FROM mirrors);
UPDATE former_ids SET current = kept FROM mirrors WHERE current = mirrors.id;
REPLACE INTO former_ids SELECT id, kept FROM mirrors;
DELETE FROM propositions WHERE id IN (SELECT id FROM mirrors);
DROP TABLE mirrors;

CREATE INDEX votes_by_action ON votes (action);

-- How the first two answers to a card compared. A row is written when the second is given, and no
-- undo takes it back, since by then each annotator can know what the other said.
CREATE TABLE comparisons (
    id INTEGER PRIMARY KEY,
    kind TEXT NOT NULL,
    first_annotator TEXT NOT NULL,
    second_annotator TEXT NOT NULL,
    is_same_answer INTEGER NOT NULL,
    -- The propositions that both were shown, by who accepted them.
    neither INTEGER NOT NULL,
    only_second INTEGER NOT NULL,
    only_first INTEGER NOT NULL,
    both INTEGER NOT NULL
) STRICT;
CREATE TRIGGER comparisons_stay BEFORE DELETE ON comparisons BEGIN SELECT RAISE(ABORT, 'history is append-only'); END;
CREATE TRIGGER comparisons_hold BEFORE UPDATE ON comparisons BEGIN SELECT RAISE(ABORT, 'history is append-only'); END;
-- The propositions of those cards, which are never compared again.
CREATE TABLE compared (proposition TEXT PRIMARY KEY) STRICT, WITHOUT ROWID;
