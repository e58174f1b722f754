//! `enrich tag`: lemmas, features and confidences, from training data in any format.

use crate::support::inflected::{Word, conllu, pyrrha, sentences, without};
use crate::support::{Folder, in_project, rows, saved, without_marks};

const LEMMA: usize = 1;
const UPOS: usize = 2;
const XPOS: usize = 3;
const FEATURES: usize = 4;
const TAG: &str = "tag text.conllu --train train.conllu";

fn training() -> Vec<Vec<Word>> {
    sentences(200, 0..150, 1)
}

/// Half of its lexemes are new.
fn test() -> Vec<Vec<Word>> {
    sentences(60, 75..225, 2)
}

fn folder() -> Folder {
    let text = without(&test(), &[LEMMA, UPOS, XPOS, FEATURES]);
    Folder::with(&[("train.conllu", &conllu(&training())), ("text.conllu", &conllu(&text))])
}

/// The columns of each word, after its id.
fn words(conllu: &str) -> Vec<Vec<&str>> {
    let lines = conllu.lines().filter(|line| line.starts_with(|c: char| c.is_ascii_digit()));
    lines.map(|line| line.split('\t').skip(1).collect()).collect()
}

fn errors(tagged: &str, column: usize) -> usize {
    let (words, gold) = (words(tagged), test().concat());
    assert_eq!(words.len(), gold.len());
    words.iter().zip(gold).filter(|(word, gold)| word[column] != gold[column]).count()
}

fn misc<'a>(word: &[&'a str], key: &str) -> &'a str {
    word[8].split('|').find_map(|item| item.strip_prefix(key)?.strip_prefix('=')).unwrap()
}

#[test]
fn every_column_is_learned_from_the_training_data_alone() {
    let tagged = folder().succeeds(&format!("{TAG} --confidence")).stdout;
    for column in [LEMMA, UPOS, XPOS, FEATURES] {
        assert!(
            errors(&tagged, column) <= 6,
            "{} in column {column}\n{tagged}",
            errors(&tagged, column)
        );
    }
    let (words, known) = (words(&tagged), training().concat());
    let bare = |form: &str| form.replace(['[', ']'], "");
    for word in &words {
        let forms = Vec::from_iter(known.iter().filter(|other| other[LEMMA] == word[LEMMA]));
        let expected = match forms.iter().any(|other| bare(&other[0]) == bare(word[0])) {
            true => "training",
            false if forms.is_empty() => "guessed-new",
            false => "guessed",
        };
        assert_eq!(misc(word, "LemmaSource"), expected, "{word:?}");
    }
    // No rule of endings gives these: the stem is respelled too.
    let is_respelled =
        |word: &&Vec<&str>| misc(word, "LemmaSource") == "guessed-new" && word[LEMMA].contains('k');
    assert!(words.iter().filter(is_respelled).count() > 15);
}

#[test]
fn a_word_that_could_be_either_is_less_sure_than_the_others() {
    let mut train = training();
    for (number, sentence) in train.iter_mut().enumerate() {
        // The digits of its square root are as good as a coin.
        let is_adverb = (((number as f64).sqrt() * 1e6) as usize).is_multiple_of(2);
        let (lemma, upos) = if is_adverb { ("or1", "ADV") } else { ("or2", "INTJ") };
        sentence.insert(0, ["or", lemma, upos, "_", "_"].map(str::to_owned));
    }
    let folder = Folder::with(&[
        ("train.conllu", &conllu(&train)),
        ("text.txt", "or li badalos vedavit lo mira ."),
    ]);
    let tagged = folder.succeeds("tag text.txt --train train.conllu --confidence").stdout;
    let sure = |place: usize, key: &str| misc(&words(&tagged)[place], key).parse::<f32>().unwrap();
    assert!(["or1", "or2"].contains(&words(&tagged)[0][LEMMA]), "{tagged}");
    for key in ["Confidence", "UposConfidence", "LemmaConfidence"] {
        assert!(sure(0, key) < 0.9 && sure(1, key) > 0.95, "{key}\n{tagged}");
    }
}

#[test]
fn what_the_text_has_is_kept_unless_it_is_to_be_overwritten() {
    let folder = folder();
    folder.succeeds("tag --train train.conllu --save saved.tagger");
    folder.write("a.conllu", "1\tli\tmine\tX\tMINE\t_\t2\tdet\t_\tA=b\n2\t.\t_\t_\t_\tMine=Yes\t0\troot\t_\tConfidence=9\n\n");
    let outcome = folder.succeeds("tag a.conllu --model saved.tagger");
    assert_eq!(
        without_marks(&outcome.stdout),
        "# sent_id = 1\n# text = li .\n1\tli\tmine\tX\tMINE\t_\t2\tdet\t_\tA=b\n2\t.\t.\tPUNCT\tPONfrt\tMine=Yes\t0\troot\t_\tConfidence=9\n\n"
    );
    assert!(outcome.stderr.contains("Kept the part of speech of 1 word and the lemma of 1 word"));
    let tagged = folder.succeeds("tag a.conllu --model saved.tagger --confidence").stdout;
    let kept = words(&tagged);
    assert_eq!([misc(&kept[0], "A"), misc(&kept[0], "LemmaSource")], ["b", "input"]);
    // The tagger disagrees with the features that were kept.
    assert!(misc(&kept[1], "Confidence").parse::<f32>().unwrap() <= 0.5);
    folder.write("a.conllu", &tagged);

    let tagged = folder.succeeds("tag a.conllu --model saved.tagger --overwrite").stdout;
    let tagged = without_marks(&tagged);
    let replaced = Vec::from_iter(words(&tagged).iter().map(|word| word[..5].join(" ")));
    assert_eq!(replaced, ["li le DET DETdef Case=Nom", ". . PUNCT PONfrt _"]);
    assert_eq!([words(&tagged)[0][8], words(&tagged)[1][8]], ["A=b", "_"]);
}

#[test]
fn every_annotated_format_teaches_the_same() {
    let (folder, train) = (folder(), &training()[..40]);
    folder.write("train.conllu", conllu(train));
    let expected = folder.succeeds(TAG).stdout;
    let tei = |[form, lemma, _, xpos, features]: &Word| {
        format!("<w lemma='{lemma}' pos='{xpos}' msd='{features}'>{form}</w>\n")
    };
    let both_tags =
        Vec::from_iter(train.iter().flatten().map(|word| word.join(";") + "\n")).concat();
    folder.write("pyrrha/a.tsv", pyrrha(&train[..25]).replace('\n', "\r\n"));
    folder.write("pyrrha/b.tsv.gz", saved::gzip(pyrrha(&train[25..]).as_bytes()));
    folder.write("pyrrha/README.md", "The texts");
    folder.write("pyrrha.xlsx", saved::workbook(&pyrrha(train)));
    folder.write("both.csv", format!("Token;Lemma;UPOS;XPOS;Feats\n{both_tags}"));
    folder.write("xpos.conllu", conllu(&without(train, &[UPOS])));
    folder.write(
        "edition.xml",
        format!(
            "<TEI><text><p>{}</p></text></TEI>",
            String::from_iter(train.iter().flatten().map(tei))
        ),
    );
    for paths in [
        "pyrrha",
        "pyrrha/a.tsv pyrrha/b.tsv.gz",
        "pyrrha.xlsx",
        "both.csv",
        "xpos.conllu",
        "edition.xml",
    ] {
        assert!(
            folder.succeeds(&format!("tag text.conllu --train {paths}")).stdout == expected,
            "{paths}"
        );
    }
}

#[test]
fn a_column_that_a_file_leaves_out_is_unknown_and_no_label() {
    let (folder, train) = (folder(), training());
    folder.write("parts/full.conllu", conllu(&train[..60]));
    folder.write("parts/no-features.tsv", pyrrha(&without(&train[60..130], &[FEATURES])));
    folder
        .write("parts/only-upos.conllu", conllu(&without(&train[130..], &[LEMMA, XPOS, FEATURES])));
    folder.write("parts/raw.txt", "li badalos vedavit");
    let outcome = folder.succeeds("tag text.conllu --train parts");
    assert!(outcome.stderr.contains("raw.txt: no word has a part of speech"), "{}", outcome.stderr);
    for word in words(&outcome.stdout).iter().filter(|word| word[0] != ".") {
        assert!(!word[..5].contains(&"_"), "{word:?}");
    }
    assert!(errors(&outcome.stdout, FEATURES) <= 10 && errors(&outcome.stdout, LEMMA) <= 25);
}

#[test]
fn tags_that_no_map_knows_are_named() {
    let (folder, table) = (folder(), pyrrha(&training()[..20]));
    folder.write("slip.tsv", table.replacen("NOMcom", "NMcom", 1));
    let outcome = folder.succeeds("tag text.conllu --train slip.tsv");
    assert!(
        outcome.stderr.contains("NMcom") && outcome.stderr.contains("slip.tsv:3"),
        "{}",
        outcome.stderr
    );
    assert!(!outcome.stdout.contains("NMcom"));

    folder.write(
        "own.tsv",
        table.replace("NOMcom", "sb").replace("VERcjg", "vb").replace("DETdef", "art"),
    );
    let outcome = folder.succeeds("tag text.conllu --train own.tsv");
    assert!(
        outcome.stderr.contains("--tagset FILE") && outcome.stdout.contains("\tli\tle\tart\tart\t")
    );
}

#[test]
fn training_data_that_teaches_nothing_is_refused() {
    let folder = folder();
    folder.write("bare.tsv", "form\tlemma\nli\tle\n");
    folder.write("raw.txt", "li badalos vedavit");
    folder.write("empty.conllu", "");
    for path in ["text.conllu", "bare.tsv", "raw.txt", "empty.conllu"] {
        folder.fails(
            &format!("tag text.conllu --train {path}"),
            &format!("{path}: no word has a part of speech"),
        );
    }
}

#[test]
fn the_least_training_data_tags_the_strangest_text() {
    let text = format!("[] <lb/> ({}) 1e5 ЖЖ İ \u{301} a", "ab".repeat(500));
    let folder = Folder::with(&[
        ("one.conllu", "1\ta\t_\tX\t_\t_\t_\t_\t_\t_\n"),
        ("text.txt", &text),
        ("empty.txt", ""),
    ]);
    folder.write("some.conllu", conllu(&training()[..3]));
    for train in ["one.conllu", "some.conllu"] {
        let tagged =
            folder.succeeds(&format!("tag text.txt --train {train} --corpus text.txt")).stdout;
        assert!(
            words(&tagged).len() > 8
                && words(&tagged).iter().all(|word| word[LEMMA] != "_" && word[UPOS] != "_"),
            "{tagged}"
        );
        assert_eq!(folder.succeeds(&format!("tag empty.txt --train {train}")).stdout, "");
    }
}

#[test]
fn letters_and_punctuation_that_the_training_data_lacks_are_kept() {
    let (folder, mut train) = (folder(), training());
    train.iter_mut().for_each(|sentence| _ = sentence.pop());
    folder.write("train.conllu", conllu(&train));
    folder.write("text.txt", "li ðorþos, ʒaðavit lo wamom.");
    let tagged = folder.succeeds("tag text.txt --train train.conllu").stdout;
    let found = Vec::from_iter(words(&tagged).iter().map(|word| word[LEMMA..=UPOS].join(" ")));
    assert_eq!(
        found,
        ["le DET", "ðorþos NOUN", ", PUNCT", "ʒaðer VERB", "le DET", "wamos NOUN", ". PUNCT"]
    );
}

#[test]
fn a_text_keeps_its_own_sentences_and_a_stray_row_makes_none() {
    let folder = folder();
    folder.write("train.conllu", conllu(&training()[..3]));
    folder.write("stray.tsv", format!("form\nli\n\n.\n{}", "li\n.\n".repeat(11)));
    folder.write("own.tsv", "form\nli\n!\nlo\n\nli\n\nlo\n.\n");
    folder.write(
        "own.xml",
        "<TEI><text><head>li</head><p><s>li ! lo</s><s><w>lo</w></s></p></text></TEI>",
    );
    for (text, expected) in
        [("stray.tsv", vec![2; 12]), ("own.tsv", vec![3, 1, 2]), ("own.xml", vec![1, 3, 1])]
    {
        let tagged = folder.succeeds(&format!("tag {text} --train train.conllu")).stdout;
        assert_eq!(
            Vec::from_iter(tagged.split_terminator("\n\n").map(|sentence| words(sentence).len())),
            expected,
            "{text}"
        );
    }
}

#[test]
fn a_call_that_would_lose_a_file_is_stopped_or_warned_of() {
    let folder = folder();
    folder.write("a.tsv", pyrrha(&training()[..3]));
    folder.fails("tag --train a.tsv --save train.conllu", "train.conllu: this is not a tagger");
    folder.write("b.tsv", pyrrha(&training()[3..6]));
    assert!(folder.succeeds("tag --train a.tsv b.tsv --save m").stderr.contains("2 files"));
    let warnings = folder.succeeds("tag --train a.tsv train.conllu --save m").stderr;
    assert!(warnings.contains("train.conllu is taken for the text"), "{warnings}");
    assert!(!folder.succeeds("tag --train a.tsv text.conllu").stderr.contains("warning"));
    folder.fails(
        "evaluate tagger --train a.tsv --test text.conllu",
        "no word has a part of speech to be scored",
    );
}

#[test]
fn a_table_for_pyrrha_has_its_columns_and_its_escapes() {
    let folder = folder();
    folder.write("train.tsv", pyrrha(&training()));
    folder.write("text.tsv", "form\tlemma\nli\tmine\n\"\t\n\\\t\n.\t\n");
    folder.succeeds("tag text.tsv --train train.tsv --save saved.tagger --to pyrrha --out out.tsv");
    let table = folder.read("out.tsv");
    assert!(
        table.starts_with("form\tlemma\tPOS\tmorph\tguessed\nli\tmine\tDETdef\tCase=Nom\tupos:")
            && table.contains("\n\"\t\"\t"),
        "{table}"
    );
    assert!(
        table.contains("\n\\\\\t\\\\\t") && table.contains("\n.\t.\tPONfrt\tMORPH=empty\t"),
        "{table}"
    );

    let table =
        folder.succeeds("tag text.tsv --model saved.tagger --to pyrrha --confidence").stdout;
    let rows = rows(&table);
    assert_eq!([&rows[0]["lemma_source"], &rows[1]["lemma_source"]], ["input", "guessed-new"]);
    assert!(rows[0]["confidence"].parse::<f32>().unwrap() > rows[1]["confidence"].parse().unwrap());
    assert!(
        folder
            .succeeds("tag text.tsv --model saved.tagger --out b.tsv")
            .stderr
            .contains("--to pyrrha")
    );
}

#[test]
fn a_lexicon_made_from_the_training_data_does_no_harm() {
    let folder = folder();
    let alone = folder.succeeds(TAG).stdout;
    assert!(folder.succeeds(&format!("{TAG} --lexicon train.conllu")).stdout == alone);

    // With a little besides, it can no longer be told from the training data as a whole.
    let new = test()
        .concat()
        .into_iter()
        .rfind(|word| word[UPOS] == "VERB" && !word[0].contains('['))
        .unwrap();
    folder.write(
        "more.tsv",
        format!("lemma\tupos\tforms\n{}2\tVERB\t{}\nautre\tADJ\t\n", new[LEMMA], new[0]),
    );
    let tagged =
        folder.succeeds(&format!("{TAG} --lexicon train.conllu more.tsv --confidence")).stdout;
    assert!(
        errors(&tagged, UPOS) <= errors(&alone, UPOS) + 1
            && errors(&tagged, LEMMA) <= errors(&alone, LEMMA) + 6
    );
    assert!(
        words(&tagged)
            .iter()
            .any(|word| word[0] == new[0] && misc(word, "LemmaSource") == "lexicon")
    );
}

#[test]
fn with_no_lemmas_to_learn_from_the_lexicon_gives_them_by_tag() {
    let folder = folder();
    folder.write("train.conllu", conllu(&without(&training(), &[LEMMA])));
    folder.write("text.txt", "li portet portet lo tapinom .");
    let entries = [
        "porte\tNOUN\tportet",
        "porter\tVERB\tportet|porta",
        "partir\tVERB\tportet|parti|partons",
        "tapino\tNOUN\t",
    ];
    folder.write("lexicon.tsv", format!("lemma\tupos\tforms\n{}\n", entries.join("\n")));
    let tagged = folder.succeeds("tag text.txt --train train.conllu --lexicon lexicon.tsv").stdout;
    for word in words(&tagged) {
        let expected = match (word[0], word[UPOS]) {
            ("portet", "VERB") => "partir",
            ("portet", _) => "porte",
            ("tapinom", _) => "tapino",
            (form, _) => form,
        };
        assert_eq!(word[LEMMA], expected, "{tagged}");
    }
}

#[test]
fn a_saved_tagger_tags_as_the_trained_one_on_any_number_of_threads() {
    let folder = folder();
    folder.write("corpus.tsv", pyrrha(&sentences(100, 0..300, 3)));
    folder.write("lexicon.conllu", conllu(&sentences(100, 0..300, 4)));
    let train = format!("{TAG} --lexicon lexicon.conllu --corpus corpus.tsv --confidence");
    let tagged = folder.succeeds(&format!("{train} --save a.tagger")).stdout;
    assert!(folder.succeeds("tag text.conllu --model a.tagger --confidence").stdout == tagged);
    assert!(folder.succeeds(&format!("{train} --save b.tagger --threads 1")).stdout == tagged);
    assert!(folder.bytes("a.tagger") == folder.bytes("b.tagger"));

    let saved = folder.bytes("a.tagger");
    for length in [15, 30, saved.len() / 2, saved.len() - 1] {
        folder.write("cut.tagger", &saved[..length]);
        folder.fails(
            "tag text.conllu --model cut.tagger",
            "cut.tagger: the tagger is truncated or damaged",
        );
    }
}

#[test]
fn a_tagger_of_the_second_version_tags_as_it_did() {
    let (folder, fixtures) = (Folder::new(), in_project("tests/fixtures/taggers"));
    for name in ["2.tagger", "2.conllu"] {
        folder.write(name, std::fs::read(fixtures.join(name)).unwrap());
    }
    let tagged = folder.succeeds("tag 2.conllu --model 2.tagger --overwrite --confidence").stdout;
    let expected = folder.read("2.conllu");
    assert_eq!(words(&tagged).len(), words(&expected).len());
    for (found, expected) in words(&tagged).iter().zip(words(&expected)) {
        assert_eq!(found[..8], expected[..8]);
        // A change to any feature would show here, long before it changed a tag.
        let [found, expected] =
            [found, &expected].map(|word| misc(word, "Confidence").parse::<f32>().unwrap());
        assert!((found - expected).abs() < 0.002, "{found} {expected}");
    }
}

#[test]
fn the_evaluation_scores_features_and_lemmas_as_they_are_written() {
    let folder = folder();
    let mut gold = test();
    gold[0][1][LEMMA] = "_".into();
    gold[1][1][FEATURES] = "Case=Voc".into();
    gold[2][0][FEATURES] = "Case=Nom|Case=Nom".into();
    folder.write("test.conllu", conllu(&gold));
    folder.write("lexicon.conllu", conllu(&test()));
    let printed = folder
        .succeeds(
            "evaluate tagger --train train.conllu --test test.conllu --lexicon lexicon.conllu",
        )
        .stdout;
    assert!(printed.contains("Accuracy (%) of lemmas") && printed.contains("Gains in features"));
    let (none, tagged) = (
        &folder.json("evaluation/tagger.json")["conditions"][0],
        folder.read("evaluation/none.all.conllu"),
    );
    let first_is_wrong = usize::from(words(&tagged)[1][LEMMA] != test()[0][1][LEMMA]);
    for (key, wrong, scored) in [
        ("lemmas", errors(&tagged, LEMMA) - first_is_wrong, 359.0),
        ("features", errors(&tagged, FEATURES) + 1, 360.0),
    ] {
        let [low, accuracy, high] =
            ["low", "accuracy", "high"].map(|name| none[key]["overall"][name].as_f64().unwrap());
        assert!(
            (accuracy - 100.0 * (1.0 - wrong as f64 / scored)).abs() < 1e-9,
            "{key} {accuracy}"
        );
        assert!(low <= accuracy && accuracy <= high && (wrong == 0 || low < high));
    }
}

#[test]
fn a_given_part_of_speech_is_kept_in_every_format_and_the_guesses_agree_with_it() {
    let folder = folder();
    folder.succeeds("tag --train train.conllu --save saved.tagger");
    // Left alone, the tagger takes `vedavit` for a verb. It has never seen an interjection.
    let row = |id, form, upos, xpos| format!("{id}\t{form}\t_\t{upos}\t{xpos}\t_\t_\t_\t_\t_\n");
    let [upos, xpos] = [["NOUN", "_", "INTJ", "_"], ["_", "NOMcom", "_", "INJ"]]
        .map(|[a, b, c, d]| row(1, "vedavit", a, b) + &row(2, "li", c, d));
    for (name, text) in [
        ("upos.conllu", &*upos),
        ("xpos.conllu", &*xpos),
        ("a.tsv", "form\tPOS\nvedavit\tNOUN\nli\tINTJ\n"),
        ("b.csv", "token,POS\nvedavit,NOMcom\nli,INJ\n"),
        ("a.vrt", "<s>\nvedavit\tNOUN\nli\tINTJ\n</s>\n"),
        ("a.xml", "<TEI><text><w pos='NOMcom'>vedavit</w> <w pos='INTJ'>li</w></text></TEI>"),
        ("a.psd", "( (IP-MAT (NP-SBJ (N vedavit)) (INTJ li)))\n"),
    ] {
        folder.write(name, text);
        let outcome = folder.succeeds(&format!("tag {name} --model saved.tagger"));
        let [noun, interjection] = &words(&outcome.stdout)[..] else { panic!("{name}") };
        assert_eq!([noun[UPOS], interjection[UPOS]], ["NOUN", "INTJ"], "{name}");
        assert!(!noun[XPOS].starts_with("VER") && noun[FEATURES].starts_with("Case"), "{noun:?}");
        assert_eq!([interjection[LEMMA], interjection[FEATURES]], ["li", "_"], "{name}");
        assert!(outcome.stderr.contains("part of speech of 2 words"), "{name}");

        let table = folder.succeeds(&format!("tag {name} --model saved.tagger --to pyrrha")).stdout;
        let first = &rows(&table)[0];
        assert!(first["POS"].starts_with('N') && !first["guessed"].contains("upos"), "{table}");
        let replaced = folder.succeeds(&format!("tag {name} --model saved.tagger --overwrite"));
        assert_eq!(words(&replaced.stdout)[1][UPOS], "DET", "{name}");
    }
}

const TAGGED_FILES: [(&str, &str); 2] = [("conllu", "guessed.conllu"), ("pyrrha", "guessed.tsv")];

/// A tagger, a lexicon that lacks the form `reis`, and a text with it, tagged in both formats.
fn with_guesses() -> Folder {
    let folder = Folder::with(&[
        (
            "train.tsv",
            &format!(
                "form\tlemma\tPOS\n{}",
                "li\tle\tDET\nreis\troi\tNOUN\nvint\tvenir\tVERB\n\n".repeat(3)
            ),
        ),
        (
            "lexicon.tsv",
            "lemma\tupos\tforms\nle\tDET\tli\nroi\tNOUN\trois\nrei\tNOUN\t\nvenir\tVERB\tvint\n",
        ),
        ("text.txt", &"li reis vint\n\n".repeat(4)),
    ]);
    folder.succeeds("tag --train train.tsv --save saved.tagger");
    for (format, name) in TAGGED_FILES {
        folder.succeeds(&format!("tag text.txt --model saved.tagger --to {format} --out {name}"));
    }
    folder
}

/// The lexemes that a run proposes for `reis` because the corpus lemmatises it so.
fn lemmas_in_evidence(folder: &Folder, corpus: &str) -> Vec<String> {
    folder.succeeds(&format!("run --lexicon lexicon.tsv --corpus {corpus} --kinds form"));
    let rows = folder.propositions("form").into_iter();
    rows.filter(|row| row["source"] == "corpus-lemma").map(|row| row["lemma"].clone()).collect()
}

#[test]
fn a_guess_is_no_evidence_however_often_the_text_is_tagged() {
    let folder = with_guesses();
    for (format, name) in TAGGED_FILES {
        for (other_format, other_name) in TAGGED_FILES {
            let again =
                folder.succeeds(&format!("tag {name} --model saved.tagger --to {other_format}"));
            assert!(!again.stderr.contains("Kept"), "{}", again.stderr);
            if format == other_format {
                assert_eq!(again.stdout, folder.read(name));
            }
            let copy = format!("again-{other_name}");
            folder.write(&copy, again.stdout);
            assert_eq!(lemmas_in_evidence(&folder, &copy), [""; 0], "{name} {copy}");
            assert!(!folder.read("out/propositions.tsv").contains("tagged NOUN"));
        }
        folder.fails(&format!("tag text.txt --train {name}"), "no word has a part of speech");
        folder.fails(&format!("evaluate annotation {name} --gold {name}"), "nothing to score");
        folder.fails(&format!("evaluate review --corpus {name}"), "give a lemmatised corpus");
        let suspects = format!("acquire suspects --lexicon lexicon.tsv --corpus {name}");
        folder.fails(&suspects, "guesses do not count");
    }
    folder.enrich("convert guessed.conllu --out words.tsv");
    assert!(!folder.path("words.tsv").exists() || folder.rows("words.tsv").is_empty());
}

#[test]
fn a_kept_tag_gets_no_lemma_of_another_part_of_speech() {
    let folder = with_guesses();
    folder.write("a.tsv", "form\tPOS\nli\t\nvint\tNOUN\nvint\t\n");
    let tagged = folder.succeeds("tag a.tsv --model saved.tagger").stdout;
    assert_eq!(
        Vec::from_iter(words(&tagged).iter().map(|word| word[LEMMA])),
        ["le", "vint", "venir"]
    );
}

#[test]
fn a_guess_counts_once_it_is_corrected_or_checked() {
    let folder = with_guesses();
    for (format, name) in TAGGED_FILES {
        let guessed = folder.read(name);
        let corrected = guessed.replace("roi\tNOUN", "rei\tPROPN").replacen("PROPN", "NOUN", 1);
        folder.write(name, &corrected);
        let again = folder.succeeds(&format!("tag {name} --model saved.tagger --to {format}"));
        assert_eq!(again.stdout.matches("reis\trei\tPROPN").count(), 3, "{}", again.stdout);
        assert!(again.stderr.contains("speech of 3 words and the lemma of 4"), "{}", again.stderr);

        // The tag beside a corrected lemma may well stay as it was guessed.
        folder.write(name, guessed.replace("\troi\t", "\trei\t"));
        assert_eq!(lemmas_in_evidence(&folder, name), ["rei"], "{name}");

        let without_column =
            guessed.lines().map(|row| row.rsplit_once('\t').map_or("", |(rest, _)| rest));
        let checked = match format {
            "conllu" => guessed.replace("Guessed=", "Checked="),
            _ => Vec::from_iter(without_column).join("\n"),
        };
        folder.write("checked", checked);
        assert_eq!(lemmas_in_evidence(&folder, "checked"), ["roi"], "{name}");
        folder.succeeds("tag text.txt --train checked");
        folder.write(name, guessed);
        let scores = folder.succeeds(&format!("evaluate annotation {name} --gold checked")).stdout;
        assert!(scores.contains("100.0"), "{scores}");
    }
}

#[test]
fn a_lemma_that_ends_in_digits_is_given_to_its_own_tokens() {
    let folder = folder();
    folder.write("lexicon.tsv", "lemma\tupos\nB12\tNOUN\nB6\tNOUN\nCovid-19\tNOUN\ntor1\tNOUN\n");
    folder.write("text.txt", "li B6 vedavit lo B12 . li tor vedavit lo Covid-19 .");
    let tagged = folder.succeeds("tag text.txt --train train.conllu --lexicon lexicon.tsv").stdout;
    assert_eq!(
        [1, 4, 7, 10].map(|place| words(&tagged)[place][LEMMA]),
        ["B6", "B12", "tor1", "Covid-19"]
    );
}
