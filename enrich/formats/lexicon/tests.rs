//! The laws of giving back, on dictionaries that are made up at random.

use proptest::collection::{btree_set, vec};
use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::LexiconFile;
use super::articles::editing::documents;
use super::registry::syntax_named;
use super::writer::Export;
use crate::Silent;
use crate::files::{Overrides, Source, Tally};
use crate::formats::{ReadOptions, Tagset};
use crate::lexicon::{Field, Lexicon, LexiconBuilder, Provenance};
use crate::text::WritingSystem;

/// What stands before the entries, an entry, and what stands after. `~` is any white space.
const SHAPES: [[&str; 3]; 3] = [
    [
        "<TEI><text><body>",
        "\n<entry>~<form><orth>WORD</orth></form>~<!-- x --><gramGrp><pos>LABEL</pos></gramGrp>~<sense><def>a &amp; b</def></sense>~</entry>",
        "\n</body></text></TEI>",
    ],
    [
        "<lift version='0.13'>",
        "\n<entry id='WORD'>~<lexical-unit><form lang='qaa'><text>WORD</text></form></lexical-unit>~<sense><grammatical-info value='LABEL'/></sense>~</entry>",
        "\n</lift>\n",
    ],
    ["\\_sh v3.0 400 MDF", "\n\\lx WORD~\n\\ps LABEL~\n\\de a\nb~\n\\dt 01/Jan/2020", "\n"],
];

/// A file in pieces: its beginning, each entry, and its end.
fn any_dictionary() -> impl Strategy<Value = Vec<String>> {
    let words = btree_set("[a-dé'ŋ]{1,5}".prop_map(|word| word.replace('\'', "’")), 1..6);
    let looks =
        vec((select(&["n", "v.", "tam"][..]), select(&["", " ", "\n", "\n\t", "\n\n  "][..])), 6);
    (select(&SHAPES[..]), words, looks, select(&["\n", "\r\n"][..])).prop_map(
        |([start, entry, end], words, looks, line_end)| {
            let fill = |(word, (label, space)): (&String, (&str, &str))| {
                entry.replace("WORD", word).replace("LABEL", label).replace('~', space)
            };
            let pieces = [start.to_owned()]
                .into_iter()
                .chain(words.iter().zip(looks).map(fill))
                .chain([end.to_owned()]);
            pieces.map(|piece| piece.replace('\n', line_end)).collect()
        },
    )
}

/// Reads a file, lets `review` change the lexicon, and gives the file back.
fn after(file: &str, review: impl FnOnce(&mut Lexicon)) -> (String, usize) {
    let (columns, writing) = (&Overrides::new(), &WritingSystem::default());
    let reading = ReadOptions {
        encoding: None,
        from: None,
        columns,
        corpus_columns: columns,
        tagset: Tagset::built_in(),
        writing,
        list_separator: None,
        tiers: &[],
        except: None,
        observer: &Silent,
    };
    let mut builder = LexiconBuilder::new(writing);
    LexiconFile::new(Source::new("a", file).unwrap(), reading)
        .unwrap()
        .read(reading, &mut builder)
        .unwrap();
    let mut lexicon = builder.build();
    review(&mut lexicon);
    let mut export = Export {
        lexicon: &lexicon,
        path: "b".as_ref(),
        language: "und",
        reading,
        lost: Tally::default(),
        unwritten: Vec::new(),
    };
    let mut documents = documents(&mut export, syntax_named).unwrap();
    (String::from_utf8(documents.remove(0).bytes).unwrap(), export.unwritten.len())
}

proptest! {
    #![proptest_config(crate::testing::seeded(200))]

    #[test]
    fn reading_and_giving_back_changes_nothing(pieces in any_dictionary()) {
        let file = pieces.concat();
        prop_assert_eq!(after(&file, |_| {}), (file, 0));
    }

    #[test]
    fn one_accepted_fact_adds_to_one_entry_and_taking_it_back_undoes_that(
        pieces in any_dictionary(),
        chosen in any::<Index>(),
        field in select(&[Field::Forms, Field::VariantOf, Field::Synonyms][..]),
        value in "[xy<&\"é]{1,4}",
    ) {
        let (file, chosen) = (pieces.concat(), chosen.index(pieces.len() - 2));
        let (changed, unwritten) = after(&file, |lexicon| {
            let (id, _) = lexicon.in_file_order().nth(chosen).unwrap();
            lexicon.lexemes_mut()[id].add(field, &value, Provenance::default());
        });
        prop_assert_eq!(unwritten, 0);
        let (before, behind) = (pieces[..=chosen].concat(), pieces[chosen + 2..].concat());
        let entry = changed.strip_prefix(&before).and_then(|rest| rest.strip_suffix(&behind));
        prop_assert!(entry.is_some_and(|entry| entry.len() > pieces[chosen + 1].len()), "{changed}");

        let (undone, unwritten) = after(&changed, |lexicon| lexicon.retain_facts(|_, _| false));
        prop_assert_eq!(unwritten, 0);
        prop_assert!(undone.split_whitespace().eq(file.split_whitespace()), "{undone}");
    }
}
