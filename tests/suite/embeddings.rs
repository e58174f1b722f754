//! Models: reading them as fastText and gensim do, training them, and equation 1.

use std::collections::BTreeMap;
use std::io::Cursor;

use finalfusion::io::WriteEmbeddings;
use finalfusion::prelude::{Embeddings, ReadFastText};
use rand::SeedableRng;
use rand::seq::SliceRandom;

use crate::support::{Folder, in_project, output_of, python_with, saved, vectors};

type Vectors = BTreeMap<String, Vec<f64>>;

const RUN: &str =
    "run --lexicon lexicon.tsv --embeddings model --kinds pseudo-synonym --save-vectors";

/// Written by `scripts/make_model_fixtures.py`.
fn fixture(name: &str) -> Vec<u8> {
    std::fs::read(in_project("tests/fixtures/models").join(name)).unwrap()
}

fn expected(name: &str) -> Vectors {
    vectors(str::from_utf8(&fixture(&format!("{name}.expected"))).unwrap())
}

fn as_finalfusion(fasttext: &[u8]) -> Vec<u8> {
    let mut bytes = Cursor::new(Vec::new());
    Embeddings::read_fasttext(&mut &*fasttext).unwrap().write_embeddings(&mut bytes).unwrap();
    bytes.into_inner()
}

fn folder<'a>(model: impl AsRef<[u8]>, words: impl IntoIterator<Item = &'a str>) -> Folder {
    let rows: String = words.into_iter().map(|word| format!("{word}\tNOUN\n")).collect();
    let folder = Folder::with(&[("lexicon.tsv", &format!("lemma\tupos\n{rows}"))]);
    folder.write("model", model);
    folder
}

#[track_caller]
fn assert_gives(model: impl AsRef<[u8]>, expected: &Vectors) {
    let folder = folder(model, expected.keys().map(String::as_str));
    folder.succeeds(RUN);
    let found = folder.vectors();
    for (word, vector) in expected {
        let found = &found[&format!("{word}/NOUN")];
        assert!(
            vector.iter().zip(found).all(|(a, b)| (a - b).abs() < 1e-5),
            "{word}: {vector:?} {found:?}"
        );
    }
}

#[test]
fn known_and_unknown_words_get_the_vectors_that_gensim_gives() {
    for name in ["usual", "letters", "no-ngrams"] {
        assert_gives(fixture(&format!("{name}.bin")), &expected(name));
    }
    assert_gives(saved::gzip(&fixture("usual.bin")), &expected("usual"));
    assert_gives(as_finalfusion(&fixture("usual.bin")), &expected("usual"));
}

#[test]
fn word2vec_files_are_read_however_they_were_saved() {
    let (text, expected) =
        (String::from_utf8(fixture("word2vec.vec")).unwrap(), expected("no-ngrams"));
    assert_gives(fixture("word2vec.bin"), &expected);
    assert_gives(text.split_once('\n').unwrap().1, &expected);
    for (_, bytes) in saved::as_text(&text) {
        assert_gives(bytes, &expected);
    }
}

#[test]
fn a_lexeme_is_the_weighted_mean_of_its_forms_with_two_fallbacks() {
    let folder = Folder::with(&[
        ("model", "port 1 0\nporz 0 2\nporte 4 4\nmer 3 0\nmers 0 3\nnef 1 1\nnes 3 3\n"),
        (
            "lexicon.tsv",
            "lemma\tupos\tforms\nport2\tNOUN\tPorz|porte|portx\nmer\tNOUN\tmers\nnef\tNOUN\tnes\nost\tNOUN\t\n",
        ),
        (
            "corpus/tagged.tsv",
            "Port\tNOUN\nport\tNOUN\nport\tNOUN\nporz\tNOUN\nporte\tVERB\nportx\tNOUN\nmer\tADJ\n",
        ),
        ("corpus/raw.txt", "porte porz mer mers mers"),
    ]);
    let outcome = folder.succeeds(&format!("{RUN} --corpus corpus --clusters 1"));
    assert!(outcome.stderr.contains("no vector for 1 of 4 lexemes"));
    let found = folder.vectors();
    for (name, expected) in
        [("port2", [0.75, 0.5]), ("mer", [1.0, 2.0]), ("nef", [2.0, 2.0]), ("ost", [0.0, 0.0])]
    {
        assert!(
            found[&format!("{name}/NOUN")].iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-6),
            "{name}"
        );
    }
    let evidence = folder.read("out/propositions.tsv");
    for basis in
        ["port2: 4 tagged occurrences", "mer: 3 untagged occurrences", "nef: subwords only"]
    {
        assert!(evidence.contains(basis), "{basis}");
    }
    assert!(!evidence.contains("\tost\t"));
}

#[test]
fn gensim_reads_a_trained_model_as_we_do() {
    let Some(mut python) = python_with("gensim") else { return };
    let folder = Folder::with_sample();
    folder.succeeds("train --corpus corpus --out model.bin --dimension 20");
    let script = "import sys; from gensim.models.fasttext import load_facebook_model as load
model = load(sys.argv[1]).wv
for word in ['roi', 'a', 'chançon', 'é', 'öir']: print(word, *model[word])";
    let printed =
        output_of(python.env("PYTHONUTF8", "1").args(["-c", script]).arg(folder.path("model.bin")));
    assert_gives(folder.bytes("model.bin"), &vectors(&printed));
}

#[test]
fn training_brings_together_words_that_share_contexts_and_no_letter() {
    let topics = [["ab", "cd", "ef", "gh"], ["ij", "kl", "mn", "op"], ["qr", "st", "uv", "wx"]];
    let mut rng = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1);
    let sentence = |topic: &[&str; 4]| {
        (0..12).map(|_| format!("{} ", topic.choose(&mut rng).unwrap())).collect::<String>()
    };
    let folder = folder("", topics.concat());
    folder.write("corpus.txt", topics.iter().cycle().take(1500).map(sentence).collect::<String>());
    folder.succeeds(
        "run --lexicon lexicon.tsv --corpus corpus.txt --kinds pseudo-synonym --clusters 1",
    );
    let propositions = folder.propositions("pseudo-synonym");
    let topic = |word: &str| topics.iter().position(|topic| topic.contains(&word));
    // Chance would give 3 of the 12.
    assert!(
        propositions.iter().filter(|row| topic(&row["lemma"]) == topic(&row["target"])).count()
            >= 10
    );
}

fn replaced(bytes: &[u8], old: &[u8], new: &[u8]) -> Vec<u8> {
    let at = bytes.windows(old.len()).position(|window| window == old).unwrap();
    [&bytes[..at], new, &bytes[at + old.len()..]].concat()
}

#[test]
fn faults_of_a_model_get_one_message() {
    let (fasttext, word2vec) = (fixture("usual.bin"), fixture("word2vec.bin"));
    let finalfusion = as_finalfusion(&fasttext);
    let with_dimension =
        |dimension: u32| [&fasttext[..8], &dimension.to_le_bytes(), &fasttext[12..]].concat();
    let cases = [
        (fasttext[..40].to_vec(), "truncated"),
        (fasttext[..fasttext.len() / 2].to_vec(), "truncated"),
        (fasttext[..fasttext.len() - 9].to_vec(), "truncated"),
        (with_dimension(7), "dimension 6, but the header promises"),
        (with_dimension(1 << 30), "it must be from 1 to 4096"),
        (replaced(&fasttext, b"\0fille\0", b"\0rois\0"), "duplicate word `rois`"),
        (finalfusion[..finalfusion.len() - 9].to_vec(), "truncated"),
        (replaced(&finalfusion, b"\x05\0\0\0fille", b"\x04\0\0\0rois"), "duplicate word `rois`"),
        (word2vec[..word2vec.len() - 9].to_vec(), "truncated"),
        (replaced(&word2vec, b"fille ", b"rois "), "duplicate word `rois`"),
        (
            b"2 2\nroi 1 2 3\nrei 1\n".to_vec(),
            "model:2: `roi` has 3 values, but the dimension is 2",
        ),
        (b"roi 1 2\nroi 1 2\n".to_vec(), "model:2: duplicate word `roi`"),
        (b"3 1\nroi 1\n".to_vec(), "the first line promises 3"),
        (b"roi 1 NaN\n".to_vec(), "model:1: `NaN` is not a finite number"),
        (Vec::new(), "the model is empty"),
        (b"\x80\x04\x95\0\0\0\0".to_vec(), "not a fastText, finalfusion or word2vec model"),
    ];
    for (model, expected) in cases {
        folder(model, ["roi"]).fails(RUN, expected);
    }
}

#[test]
fn words_that_are_not_utf8_do_not_collide() {
    let model = replaced(
        &replaced(&fixture("usual.bin"), b"\0rois\0", b"\0ro\xFE\0"),
        b"\0fille\0",
        b"\0ro\xFF\0",
    );
    assert_gives(model, &expected("usual"));
}

#[test]
fn mangled_models_never_panic() {
    let fasttext = fixture("usual.bin");
    for model in
        [as_finalfusion(&fasttext), fasttext, fixture("word2vec.bin"), fixture("word2vec.vec")]
    {
        for copy in saved::mangled(&model, 60) {
            assert!(matches!(folder(copy, ["roi", "öir"]).enrich(RUN).status, Some(0 | 1)));
        }
    }
}
