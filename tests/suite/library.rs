//! The public API on values, held against what the commands do with the same files.

use std::sync::Mutex;

use enrich::{
    Analyser, Corpus, Field, InvalidValue, Kind, Lexeme, Lexicon, Observer, Project, RunError,
    Silent, Status, TaggedCorpus, Tagger, WriteError,
};

use crate::support::{Folder, in_project};

fn parsed(table: &str) -> Lexicon {
    Lexicon::parse("words.csv", table, &Silent).unwrap()
}

fn as_table(lexicon: &Lexicon) -> String {
    let mut bytes = Vec::new();
    lexicon.write_tsv(&mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

#[derive(Default)]
struct Warnings(Mutex<Vec<String>>);

impl Observer for Warnings {
    fn warn(&self, message: &str) {
        self.0.lock().unwrap().push(message.to_owned());
    }
}

#[test]
fn values_in_memory_give_the_propositions_of_a_run_and_the_lexicon_of_apply() {
    let folder = Folder::with_sample();
    let project = Project::load(folder.path("project.toml")).unwrap();
    let mut lexicon = Lexicon::parse("lexicon.tsv", folder.bytes("lexicon.tsv"), &Silent).unwrap();
    let texts =
        ["chanson.tsv", "conte.txt"].map(|name| (name, folder.bytes(&format!("corpus/{name}"))));
    let corpus = Corpus::parse(texts, &lexicon, &Silent).unwrap();
    let mut propositions = enrich::propose(&lexicon, &corpus, &project, &Silent).unwrap();
    assert!(!folder.path("out").exists());

    let run = enrich::run(&project, &Silent).unwrap();
    assert_eq!(propositions, run.propositions);
    assert_eq!(corpus.len(), run.summary.counts.words);
    assert_eq!(corpus.word_counts().map(|(_, count)| count).sum::<u64>(), corpus.len() as u64);

    propositions
        .retain(|proposition| proposition.kind == Kind::Form && proposition.confidence >= 0.3);
    assert!(!propositions[0].is_calibrated());
    assert!(lexicon.apply(propositions).unwrap() > 5);
    folder.succeeds(
        "apply out/project --kinds form --min-confidence 0.3 --uncalibrated --out applied.tsv",
    );
    assert_eq!(as_table(&lexicon), folder.read("applied.tsv"));
}

#[test]
fn a_lexicon_is_queried_by_name_form_and_link() {
    let lexicon = parsed(
        "Lemma;POS;variant_of;forms;forms_status;gloss\r\n\
         pré2;NOMcom;;prés|prez;validated|proposed;meadow\r\npret;NOMcom;pré2;;;\r\npret;ADJqua;;;;\r\n",
    );
    let meadow = lexicon.get("pre\u{301}2", "NOUN").unwrap();
    assert_eq!((meadow.citation_form(), meadow.status()), ("pré", Status::Validated));
    assert_eq!(lexicon.cell(meadow, "Gloss"), Some("meadow"));
    assert_eq!(Vec::from_iter(meadow.values(Field::Forms)), ["prés"]);
    assert_eq!(meadow.facts().count(), 2);
    assert_eq!(
        [" ", "prez", "PRÉS", "pret"].map(|form| lexicon.with_form(form).count()),
        [0, 0, 1, 2]
    );
    assert_eq!(Vec::from_iter(lexicon.variants_of(meadow).map(Lexeme::upos)), ["NOUN"]);
    assert!(lexicon.get("pré", "NOUN").is_none());
}

#[test]
fn lexemes_and_lexicons_are_added_without_mixing_up_their_columns() {
    let mut lexicon = parsed("lemma,upos,gloss\nroi,NOUN,king\n");
    let other = parsed("lemma,upos,note,forms\nroi,NOUN,common,rois\nlai,NOUN,rare,\n");
    let copied = Lexicon::from_iter(other.iter().cloned());
    assert!(!as_table(&copied).contains("rare"));
    lexicon.append(other);
    let king = lexicon.get("roi", "NOUN").unwrap();
    assert_eq!(
        ["gloss", "note"].map(|heading| lexicon.cell(king, heading)),
        [Some("king"), Some("common")]
    );
    assert_eq!((lexicon.len(), king.values(Field::Forms).count()), (2, 1));

    assert_eq!(Lexeme::try_new(" ", "NOUN"), Err(InvalidValue::Empty));
    assert!(matches!(Lexeme::try_new("a\tb", "NOUN"), Err(InvalidValue::ControlCharacter(_))));
    let verb = Lexeme::try_new("aler", "VERB").unwrap();
    assert!(matches!(verb.clone().with(Field::Forms, "va|vont"), Err(InvalidValue::List(_))));
    assert!(verb.with(Field::Valency, "<Suj:cln|sn>").is_ok());
}

#[test]
fn a_lexicon_is_written_in_any_format_and_says_what_is_lost() {
    let (folder, warnings) = (Folder::new(), Warnings::default());
    let lexicon = parsed("lemma,upos,forms,gloss\nroi,NOUN,rois,king\n");
    for format in ["xlsx", "tei", "lift", "jsonl"] {
        let path = folder.path(&format!("words.{format}"));
        lexicon.write(&path, format, &Silent).unwrap();
        let back = Lexicon::read(&path, &Silent).unwrap();
        let king = back.with_form("rois").next().unwrap();
        assert_eq!(back.cell(king, "gloss"), Some("king"), "{format}");
    }
    lexicon.write(folder.path("words.mlex"), "mlex", &warnings).unwrap();
    assert!(warnings.0.lock().unwrap().concat().contains("cannot hold the column `gloss`"));

    let error = lexicon.write(folder.path("a"), "toolbox", &Silent).unwrap_err();
    assert!(matches!(&error, WriteError::UnknownFormat(name) if name == "toolbox"));
    assert!(error.to_string().contains("xlsx"));
    let below_a_file = folder.path("words.mlex/a.tsv");
    assert!(matches!(lexicon.write(below_a_file, "tsv", &Silent), Err(WriteError::Output(_))));
}

#[test]
fn a_database_is_read_with_its_writing_system_and_a_corpus_must_share_it() {
    let folder =
        Folder::with(&[("words.csv", "lemma,upos\nuita,NOUN\n"), ("a.txt", "Vita uita vitae")]);
    let mut project = Project::default();
    project.lexicon.push(folder.path("words.csv"));
    project.corpus.push(folder.path("a.txt"));
    project.writing_system = Some(in_project("models/writing/latin.toml"));
    project.out = folder.path("out");
    let lexicon = project.read_lexicon(&Silent).unwrap();
    assert_eq!(project.read_corpus(&lexicon, &Silent).unwrap().count("uita"), 2);

    enrich::run(&project, &Silent).unwrap();
    folder.succeeds("load out --db lexicon.db");
    let stored = Lexicon::read(folder.path("lexicon.db"), &Silent).unwrap();
    assert_eq!(stored.with_form("vita").count(), 1);
    assert_eq!(Analyser::new(&stored).analyse("vita")[0].lemma.as_deref(), Some("uita"));
    let plain = Corpus::read(folder.path("a.txt"), &Lexicon::default(), &Silent).unwrap();
    let refusal = enrich::propose(&stored, &plain, &Project::default(), &Silent);
    assert!(matches!(refusal, Err(RunError::Settings(_))));
}

#[test]
fn empty_and_foreign_values_are_errors_or_give_nothing() {
    let (settings, lexicon) = (Project::default(), parsed("lemma,upos\nroi,NOUN\n"));
    let corpus = Corpus::parse([("a.txt", "li rois")], &lexicon, &Silent).unwrap();
    assert!(enrich::propose(&Lexicon::default(), &corpus, &settings, &Silent).unwrap().is_empty());
    let error = enrich::propose(&lexicon, &Corpus::default(), &settings, &Silent).unwrap_err();
    assert!(error.to_string().starts_with("the corpus: "), "{error}");
    assert!(Corpus::parse([("a", "b"); 0], &lexicon, &Silent).is_err());
    assert!(TaggedCorpus::parse([("a.txt", "li rois")], &Silent).is_err());
    assert!(Tagger::from_bytes(b"no tagger").is_err());
    assert_eq!(Analyser::new(&Lexicon::default()).analyse("rois")[0].lemma, None);

    let propositions = enrich::propose(&lexicon, &corpus, &settings, &Silent).unwrap();
    let mut other = parsed("lemma,upos\nlai,NOUN\n");
    assert_eq!(other.apply(propositions).unwrap_err().lemma, "roi");
    assert_eq!(other.len(), 1);
}

#[test]
fn a_tagger_is_the_one_that_the_command_trains() {
    let folder = Folder::with_sample();
    let text = "Li reis estoit en la chambre. Il voit la dame.";
    folder.write("text.txt", text);
    folder.succeeds(
        "tag text.txt --train corpus/chanson.tsv --lexicon lexicon.tsv --corpus corpus/conte.txt \
         --save a.tagger --to pyrrha --out text.tsv",
    );
    let lexicon = Lexicon::read(folder.path("lexicon.tsv"), &Silent).unwrap();
    let corpus = Corpus::read(folder.path("corpus/conte.txt"), &lexicon, &Silent).unwrap();
    let training = TaggedCorpus::read(folder.path("corpus/chanson.tsv"), &Silent).unwrap();
    let tagger =
        Tagger::train(&training, &lexicon, Some(&corpus), &Project::default(), &Silent).unwrap();

    let sentences = tagger.tag_text(text);
    assert_eq!(Vec::from_iter(sentences.iter().map(Vec::len)), [7, 5]);
    assert_eq!(Tagger::load(folder.path("a.tagger")).unwrap().tag_text(text), sentences);
    let lemmas = sentences.concat().into_iter().map(|word| word.lemma.unwrap_or_default());
    let rows = folder.rows("text.tsv");
    assert_eq!(
        Vec::from_iter(lemmas),
        Vec::from_iter(rows.iter().filter_map(|row| row.get("lemma").cloned()))
    );

    tagger.save(folder.path("b.tagger")).unwrap();
    let saved = Tagger::from_bytes(&folder.bytes("b.tagger")).unwrap();
    let odd = saved.tag_sentences(&[vec![], vec!["", " ", "a b"], vec!["rois"]]);
    assert_eq!(Vec::from_iter(odd.iter().map(Vec::len)), [0, 3, 1]);
    assert_eq!(odd[2], tagger.tag(&["rois"]));
    assert!(tagger.tag_text("").is_empty());
}

#[test]
fn an_analyser_derives_only_with_rules_and_generates_what_it_analyses() {
    let folder = Folder::with_alexina();
    let lexicon = Lexicon::read(folder.path("src"), &Silent).unwrap();
    lexicon.write(folder.path("a.dict"), "dictionary", &Silent).unwrap();
    let analyser = Analyser::open(folder.path("a.dict"), &Silent).unwrap();
    let forms = analyser.generate("manger");
    assert!(forms.len() > 10);
    for form in &forms {
        assert!(analyser.analyse(&form.form).contains(form), "{form:?}");
    }
    assert_eq!(analyser.analyse("remangeons")[0].lemma, None);
    assert_eq!(analyser.generate("remanger"), []);

    let analyser = analyser.with_rules("french", &Silent).unwrap();
    let derivation = analyser.analyse("remangeons").swap_remove(0).derivation.unwrap();
    assert_eq!((&*derivation.base, derivation.prefixes.len()), ("manger", 1));
    assert!(analyser.generate("remanger").iter().any(|form| form.form == "remangeons"));
}

#[test]
fn the_values_can_be_shared_by_threads() {
    fn shared<T: Send + Sync>(value: &T, work: fn(&T) -> usize) -> usize {
        std::thread::scope(|scope| scope.spawn(|| work(value)).join().unwrap())
    }
    let lexicon = parsed("lemma,upos\nroi,NOUN\n");
    let training =
        TaggedCorpus::parse([("a.tsv", "form\tlemma\tPOS\nroi\troi\tNOUN\n")], &Silent).unwrap();
    let tagger = Tagger::train(&training, &lexicon, None, &Project::default(), &Silent).unwrap();
    assert_eq!(shared(&lexicon, Lexicon::len), 1);
    assert_eq!(shared(&Corpus::default(), Corpus::len), 0);
    assert_eq!(shared(&tagger, |tagger| tagger.tag(&["roi"]).len()), 1);
    assert_eq!(shared(&Analyser::new(&lexicon), |analyser| analyser.analyse("roi").len()), 1);
}
