-- The morphological tags of a form, as the lexicon table writes them.
ALTER TABLE facts ADD COLUMN tags TEXT NOT NULL DEFAULT '';
