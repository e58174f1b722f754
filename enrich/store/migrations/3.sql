-- Sources become a list, in JSON. NULL still means the file that the lexeme came from.
UPDATE lexemes SET source = json_array(source) WHERE source IS NOT NULL;
UPDATE facts SET source = json_array(source) WHERE source IS NOT NULL;
