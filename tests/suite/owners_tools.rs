//! Dictionaries as FLEx, Toolbox and TEI's tools export them, and as they take them back.

use std::process::Command;

use regex::Regex;
use serde_json::json;

use crate::dictionaries::lexemes;
use crate::giving_back::{given_back, loaded};
use crate::support::server::Server;
use crate::support::{Folder, in_project, output_of, saved, skip, with_real_data};

const OLD_DATE: &str = "2019-03-02T10:00:00Z";
/// The last second of a leap day, and the same for `SOURCE_DATE_EPOCH`.
const NEW_DATE: (&str, &str) = ("2024-02-29T23:59:59Z", "1709251199");
const NOUN: &str = r#"<grammatical-info value="Noun"/>"#;

fn guid(number: usize) -> String {
    format!("abcdef00-1111-4222-8333-{number:012}")
}

fn entry(number: usize, word: &str, morph_type: &str, rest: &str) -> String {
    let guid = guid(number);
    format!(
        "<entry dateModified=\"{OLD_DATE}\" id=\"{word}_{guid}\" guid=\"{guid}\">\n\
         <lexical-unit><form lang=\"qaa\"><text>{word}</text></form></lexical-unit>\n\
         <trait name=\"morph-type\" value=\"{morph_type}\"/>\n{rest}\n</entry>\n"
    )
}

fn glossed(gloss: &str) -> String {
    format!(r#"<sense id="{gloss}">{NOUN}<gloss lang="es"><text>{gloss}</text></gloss></sense>"#)
}

fn export() -> String {
    let variant = r#"<variant><form lang="qaa"><text>mun</text></form></variant>"#;
    let compare = format!(r#"<relation type="Compare" ref="pela_{}"/>"#, guid(2));
    let entries = [
        entry(1, "muna", "root", &format!("{variant}\n{}", glossed("luna"))),
        entry(2, "pela", "stem", &glossed("piedra")),
        entry(3, "*tok", "bound root", &format!("{compare}\n{}", glossed("golpe"))),
        entry(4, "wiri", "stem", &format!("<sense>{NOUN}</sense>")),
        entry(5, "ya", "stem", "<sense />"),
    ];
    format!("<lift version=\"0.13\">\n{}</lift>\n", entries.concat())
}

/// Gives the export back with the rows of a table, and asserts that it then says the same as both.
fn with_rows(folder: &Folder, lift: &str, rows: &str) -> String {
    folder.write("a.lift", lift);
    folder.write(
        "more.tsv",
        format!("lemma\tupos\tforms\tvariant_of\tsynonyms\tgloss\ttone\n{rows}\n"),
    );
    let mut command = folder.command("convert a.lift more.tsv --to source --out back.lift");
    output_of(command.env("SOURCE_DATE_EPOCH", NEW_DATE.1));
    assert!(!folder.path("back.unwritten.tsv").exists(), "{}", folder.read("back.unwritten.tsv"));
    assert_eq!(lexemes(folder, "back.lift"), lexemes(folder, "a.lift more.tsv"));
    folder.read("back.lift")
}

fn entry_of<'a>(lift: &'a str, word: &str) -> &'a str {
    let headword = format!("<lexical-unit><form lang=\"qaa\"><text>{word}<");
    lift.split("<entry").find(|entry| entry.contains(&headword)).expect(word)
}

fn attributes(lift: &str, name: &str) -> Vec<String> {
    let pattern = Regex::new(&format!(r#" {name}="([^"]*)""#)).unwrap();
    pattern.captures_iter(lift).map(|found| found[1].to_owned()).collect()
}

#[test]
fn only_a_changed_entry_gets_a_new_date_and_never_the_one_it_has() {
    let folder = Folder::new();
    let back = with_rows(&folder, &export(), "pela\tNOUN\tpelas");
    assert_eq!(
        attributes(&back, "dateModified"),
        [OLD_DATE, NEW_DATE.0, OLD_DATE, OLD_DATE, OLD_DATE]
    );
    let again = with_rows(&folder, &back, "pela\tNOUN\tpelat");
    assert_eq!(attributes(&again, "dateModified")[1], "2024-03-01T00:00:00Z");
    let told = |files| folder.succeeds(&format!("convert {files} --to source --out b.lift")).stderr;
    assert!(told("a.lift more.tsv").contains("overwrite the current data"));
    assert!(!told("a.lift").contains("FLEx"));
}

#[test]
fn a_removed_entry_is_marked_as_deleted_and_no_relation_leads_to_it() {
    let folder = loaded("a.lift", export(), "");
    let server = Server::start(&folder, "");
    server.remove("pela");
    server.remove("mun");
    let told = folder.succeeds("export --db lexicon.db --to source --out back").stderr;
    let back = folder.read("back");
    let deleted = Vec::from_iter(back.lines().filter(|line| line.contains("dateDeleted")));
    assert_eq!(attributes(&deleted.concat(), "guid"), [guid(2)]);
    assert!(!back.contains("piedra") && !back.contains("<relation"), "{back}");
    assert!(
        !entry_of(&back, "*tok").contains(OLD_DATE) && entry_of(&back, "wiri").contains(OLD_DATE)
    );
    assert!(told.contains("delete the entries of 1 removed word"), "{told}");
    assert!(told.contains("by hand (1 word, such as `muna`)"), "{told}");
    assert_eq!(lexemes(&folder, "back"), lexemes(&folder, "lexicon.db"));
}

#[test]
fn an_allomorph_has_the_type_of_its_entry_or_of_its_spelling() {
    let rows = "muna\tNOUN\tmunas|muna e\ntok\tNOUN\ttoka\ntuk\tNOUN\t\ttok";
    let back = with_rows(&Folder::new(), &export(), rows);
    for (form, kind) in
        [("munas", "root"), ("muna e", "phrase"), ("toka", "stem"), ("tuk", "bound root")]
    {
        let expected = format!(r#">{form}</text></form><trait name="morph-type" value="{kind}"/>"#);
        assert!(back.contains(&expected), "{form}: {back}");
    }
}

#[test]
fn a_new_entry_and_its_sense_have_guids_that_are_repeatable_and_free() {
    let (folder, row) = (Folder::new(), "sela\tNOUN\t\t\t\tsal");
    let back = with_rows(&folder, &export(), row);
    let new = entry_of(&back, "sela");
    let shape = Regex::new("^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$").unwrap();
    assert!(
        shape.is_match(&attributes(new, "guid")[0]) && shape.is_match(&attributes(new, "id")[1])
    );
    assert_eq!(attributes(new, "lang"), ["qaa", "es"]);
    let with_another = with_rows(&folder, &export(), &format!("ana\tNOUN\n{row}"));
    assert_eq!(attributes(entry_of(&with_another, "sela"), "guid"), attributes(new, "guid"));

    let renamed = with_rows(&folder, &back.replace(">sela<", ">selo<"), row);
    assert_ne!(attributes(entry_of(&renamed, "sela"), "guid"), attributes(new, "guid"));
    folder.succeeds("convert more.tsv --language qaa --out whole.lift");
    assert!(shape.is_match(&attributes(&folder.read("whole.lift"), "guid")[0]));
}

#[test]
fn a_gloss_fills_a_sense_that_lacks_one_and_a_further_one_has_its_part_of_speech() {
    let back = with_rows(&Folder::new(), &export(), "wiri\tNOUN\t\t\t\tave|pluma\nya\tX\t\t\t\tya");
    let gloss = |text| format!(r#"<gloss lang="es"><text>{text}</text></gloss></sense>"#);
    for sense in [
        format!("<sense>{NOUN}{}", gloss("ave")),
        format!("\">{NOUN}{}", gloss("pluma")),
        format!("<sense >{}", gloss("ya")),
    ] {
        assert!(back.contains(&sense), "{sense}: {back}");
    }
    assert_eq!(back.matches("<sense").count(), 6);
}

#[test]
fn every_relation_names_an_entry_and_no_field_is_there_twice() {
    let bare = r#"<entry><lexical-unit><form lang="qaa"><text>oro</text></form></lexical-unit></entry></lift>"#;
    let lift = export().replace("</lift>", bare);
    let rows = "pela\tNOUN\t\t\tmun|nada|oro|wir\t\thigh|low\nwir\tNOUN\t\twiri";
    let back = with_rows(&Folder::new(), &lift, rows);
    let (ids, pela) = (attributes(&back, "id"), entry_of(&back, "pela"));
    assert_eq!(attributes(pela, "ref").len(), 3, "{back}");
    assert!(attributes(&back, "ref").iter().all(|id| ids.contains(id)), "{back}");
    assert!(entry_of(&back, "mun").contains(&format!("ref=\"muna_{}\"", guid(1))), "{back}");
    assert!(pela.contains(">high|low<") && pela.matches("<field").count() == 1, "{pela}");
}

#[test]
fn what_flex_is_given_is_valid_by_the_schema() {
    let Some(folder) = with_real_data() else { return };
    if Command::new("jing").output().is_err() {
        return skip("jing");
    }
    let rows = "pela\tNOUN\tpelas\t\tmun|nada\t\thigh|low\nya\tX\t\t\t\tya\nsela\tNOUN\t\t\t\tsal";
    let database = loaded("a.lift", with_rows(&folder, &export(), rows), "");
    Server::start(&database, "").remove("wiri");
    folder.write("removed.lift", given_back(&database));
    let mut jing = Command::new("jing");
    jing.current_dir(folder.path(""));
    output_of(jing.args(["shared/data/schemas/lift-0.13.rng", "back.lift", "removed.lift"]));
}

#[test]
fn the_star_of_a_bound_root_is_no_part_of_its_lemma() {
    let folder = loaded("a.lift", export().replace(">pela<", ">*pela<"), "");
    let read = lexemes(&folder, "lexicon.db");
    assert!(
        ["tok NOUN; golpe", "*pela NOUN; piedra"]
            .iter()
            .all(|word| read.contains(&word.to_string()))
    );
    Server::start(&folder, "").edit("tok", json!({ "lemma": "toq" }));
    assert!(given_back(&folder).contains("<text>*toq</text>"));

    let item = |kind, text| format!(r#"<item type="{kind}" lang="qaa">{text}</item>"#);
    let root = [item("txt", "*tok"), item("cf", "*tok"), item("msa", "v")].concat();
    let morphs = format!(
        r#"<morph type="bound stem">{root}</morph><morph type="suffix">{}</morph>"#,
        item("txt", "-a")
    );
    let word = format!("<word>{}<morphemes>{morphs}</morphemes></word>", item("txt", "toka"));
    let text = format!(
        "<interlinear-text><phrases><phrase><words>{word}</words></phrase></phrases></interlinear-text>"
    );
    folder.write("a.flextext", text);
    assert!(lexemes(&folder, "a.flextext --from corpus")[0].starts_with("tok VERB; toka"));
}

/// Writes the files as the folder `name`, and as `name.zip` and `name.tar` that hold that folder.
fn folder_and_archives(name: &str, files: &[(&str, &[u8])]) -> (Folder, [String; 3]) {
    let folder = Folder::new();
    let paths = Vec::from_iter(files.iter().map(|(path, _)| format!("{name}/{path}")));
    let members = Vec::from_iter(paths.iter().zip(files).map(|(path, file)| (&**path, file.1)));
    members.iter().for_each(|(path, bytes)| folder.write(path, bytes));
    folder.write(&format!("{name}.zip"), saved::zip(&members));
    folder.write(&format!("{name}.tar"), saved::tar(&members));
    (folder, ["", ".zip", ".tar"].map(|extension| format!("{name}{extension}")))
}

#[test]
fn an_export_of_flex_is_read_with_all_that_comes_with_it() {
    let lift = export();
    let files: [(&str, &[u8]); 6] = [
        ("a.lift", lift.as_bytes()),
        ("a.lift-ranges", b"<lift-ranges/>"),
        ("WritingSystems/qaa.ldml", b"<ldml/>"),
        ("WritingSystems/idchangelog.xml", b"<WritingSystemChangeLog/>"),
        ("audio/muna.wav", b"RIFF\0\0\0\0"),
        ("others/notes.txt", b"ask again"),
    ];
    let (folder, paths) = folder_and_archives("flex", &files);
    for path in paths {
        folder.succeeds(&format!("convert {path} --to source --out back"));
        assert_eq!(folder.read("back"), lift, "{path}");
    }
    folder.fails("convert flex/a.lift-ranges --out a.tsv", "<lift-ranges>");

    for (path, bytes) in &files[..5] {
        folder.write(&format!("p/dictionary/{}", path.rsplit('/').next().unwrap()), bytes);
    }
    assert_eq!(lexemes(&folder, "p/dictionary"), lexemes(&folder, "flex/a.lift"));
    let server = Server::open(&folder, "p");
    let inspection = server.get("project/file?role=dictionary&name=dictionary/qaa.ldml");
    assert_eq!(inspection["format"], "lift");
}

#[test]
fn a_cldf_dataset_is_read_from_an_archive_as_it_is_published() {
    let files: [(&str, &[u8]); 5] = [
        ("metadata.json", b"{}"),
        ("raw/db.sfm", b"\\lx raw\n\\ps n\n"),
        ("cldf/entries.csv", b"ID,Language_ID,Headword,Part_Of_Speech\n1,qaa,muna,n\n"),
        ("cldf/senses.csv", b"ID,Description,Entry_ID\n1,moon,1\n2,sun,9\n"),
        ("cldf/sources.bib", b"@book{a}\n"),
    ];
    let (folder, paths) = folder_and_archives("set", &files);
    for path in paths {
        assert_eq!(lexemes(&folder, &path), ["muna NOUN; moon"], "{path}");
    }
    let told = folder.succeeds("convert set.zip --out a.tsv").stderr.replace('\\', "/");
    assert!(told.contains(" set.zip/set/cldf/entries.csv: 1 sense left out"), "{told}");
}

#[test]
fn alexina_is_read_from_an_archive() {
    let mut files = Vec::new();
    for file in std::fs::read_dir(in_project("models/alexina/french")).unwrap().flatten() {
        files.push((file.file_name().into_string().unwrap(), std::fs::read(file.path()).unwrap()));
    }
    let files = Vec::from_iter(files.iter().map(|(name, bytes)| (&**name, &**bytes)));
    let (folder, _) = folder_and_archives("src", &files);
    assert_eq!(lexemes(&folder, "src.zip"), lexemes(&folder, "src"));
}

const PARADIGMS: &str =
    "\\lx muna\n\\ps n\n\\pl -t, munit\n\\pdl Poss\n\\pdv ni-\n\n\\lx -ka\n\\ps n\n\\pl -ki\n";

#[test]
fn a_bare_ending_of_toolbox_is_kept_in_a_column() {
    let folder = Folder::with(&[("a.sfm", PARADIGMS)]);
    assert_eq!(lexemes(&folder, "a.sfm"), ["-ka NOUN; -ki; plural", "muna NOUN; munit; plural"]);
    assert_eq!(folder.lexemes("read.tsv")["muna NOUN"]["affixes"], "-t (plural)|ni- (Poss)");
}

#[test]
fn files_that_were_kept_in_version_2_come_back_unchanged() {
    let folder = Folder::new();
    let kept = std::fs::read(in_project("tests/fixtures/articles/marks-2.db")).unwrap();
    folder.write("lexicon.db", kept);
    let read = lexemes(&folder, "lexicon.db").join("\n");
    assert!(read.contains("*tok NOUN") && read.contains("muna NOUN; -t"), "{read}");
    let told = folder.succeeds("export --db lexicon.db --to source --out back").stderr;
    assert_eq!(told.matches("given back with 0 changes").count(), 2, "{told}");
    assert_eq!(folder.read("back/a.sfm"), PARADIGMS);
    assert!(!folder.path("back.unwritten.tsv").exists());
}

#[test]
fn a_field_of_toolbox_goes_with_its_label_and_its_comments() {
    let gone = [
        "\\va muno\n\\ve coast\n\\vn costa\n",
        "\\pdl Du\n\\pdv munar\n\\pde two\n",
        "\\lf Syn\n\\lv pela\n\\le rock\n",
    ];
    let kept = "\\lx muna\n\\ps n\n\\va muni\n\\ve hills\n";
    let folder = loaded("a.sfm", format!("{kept}{}\\ge moon\n", gone.concat()), "");
    let server = Server::start(&folder, "");
    server.remove("muno");
    server.edit("muna", json!({ "fields": { "forms": [], "synonyms": [] } }));
    let told = folder.succeeds("export --db lexicon.db --to source --out back").stderr;
    assert_eq!(folder.read("back"), format!("{kept}\\ge moon\n"));
    assert!(!told.contains("another way"), "{told}");
}

#[test]
fn no_pointer_leads_to_a_removed_entry_of_tei() {
    let tei = |entries: &str| format!("<TEI><text><body>{entries}</body></text></TEI>");
    let removed = r#"<entry xml:id="a"><form><orth>pela</orth></form><pos>n</pos><sense xml:id="a.1"/></entry>"#;
    let pointing = r##"<entry xml:id="b" corresp="#a #b"><form><orth>muna</orth></form><pos>n</pos><xr type="see"><ref target="#a.1">pela</ref></xr><xr><lbl>see</lbl><ptr target="#a"/></xr><xr><ptr target="#elsewhere"/></xr></entry><p><ref target="#a">it</ref></p>"##;
    let left = r##"<entry xml:id="b" corresp="#b"><form><orth>muna</orth></form><pos>n</pos><xr type="see"><ref>pela</ref></xr><xr><ptr target="#elsewhere"/></xr></entry><p><ref>it</ref></p>"##;
    let folder = loaded("a.xml", tei(&format!("{removed}{pointing}")), "");
    Server::start(&folder, "").remove("pela");
    assert_eq!(given_back(&folder), tei(left));
}
