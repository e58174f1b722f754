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
    change TEXT,
    load INTEGER NOT NULL,
    PRIMARY KEY (id, command)
) STRICT;
