//! `--to source` after lexemes have been renamed, removed or fused.

use std::collections::BTreeSet;

use serde_json::json;

use crate::dictionaries::{FILES, fixture, homographs, lexemes};
use crate::giving_back::{backdated, given_back, loaded};
use crate::support::Folder;
use crate::support::server::Server;

/// Mends a dictionary, and asserts that the file then says what the database does. Gives the file.
#[track_caller]
fn mended(name: &str, original: &str, mend: impl Fn(&Server)) -> String {
    let folder = loaded(name, original, "--tagset tags.tsv");
    mend(&Server::start(&folder, ""));
    let back = given_back(&folder);
    assert!(!folder.path("back.unwritten.tsv").exists(), "{}", folder.read("back.unwritten.tsv"));
    folder.write(name, &back);
    // The glosses of two articles come in the order of the file.
    let read = |source: &str| {
        let parts = |lexeme: &String| {
            BTreeSet::from_iter(lexeme.split([';', '|']).map(|part| part.trim().to_owned()))
        };
        Vec::from_iter(lexemes(&folder, source).iter().map(parts))
    };
    assert_eq!(read(&format!("{name} --tagset tags.tsv")), read("lexicon.db"), "{back}");
    backdated(&back)
}

fn loaded_alexina() -> Folder {
    let folder = Folder::with_alexina();
    folder.write("a.txt", "il mange\n");
    folder.succeeds("run --lexicon src --corpus a.txt --kinds form --out out");
    folder.succeeds("load out --db lexicon.db");
    folder
}

#[test]
fn a_corrected_lemma_is_all_that_changes_in_its_article() {
    let places = [">tamo</orth>", ">tamo</text>", " tamo\n"];
    for (name, place) in FILES.into_iter().zip(places) {
        let original = fixture(name);
        let back = mended(name, &original, |server| {
            server.edit("tamo", json!({ "lemma": "tammo" }));
            server.edit("tamu", json!({ "lemma": "tammu" }));
        });
        assert_eq!(
            back,
            original.replacen(place, &place.replace("tamo", "tammo"), 1).replace("tamu", "tammu")
        );
    }
}

#[test]
fn a_homograph_number_and_a_part_of_speech_go_where_the_format_has_them() {
    let expected = [
        ["<entry n=\"3\" xml:id=\"été\">", "<pos>ideoph.</pos></gramGrp><def>rain"],
        ["<entry order=\"3\" id=\"été\">", "value=\"ideoph.\"/><definition>"],
        ["\\lx été\n\\hm 3\n", "\\ps ideoph.\n\\de rain"],
    ];
    for (name, expected) in FILES.into_iter().zip(expected) {
        let original = fixture(name).replace("e\u{301}", "é");
        let back = mended(name, &original, |server| {
            drop(server.edit("été", json!({ "lemma": "été3", "upos": "ADV" })))
        });
        assert!(expected.iter().all(|part| back.contains(part)), "{back}");
        assert!(back.lines().count() <= original.lines().count() + 1);
    }
}

#[test]
fn an_article_without_a_part_of_speech_gets_one() {
    let originals = [
        "<TEI><text><body><entry><form><orth>tamo</orth></form><sense><def>house</def></sense></entry></body></text></TEI>",
        "<lift version=\"0.13\"><entry><lexical-unit><form lang=\"qaa\"><text>tamo</text></form></lexical-unit>\
         <sense><gloss lang=\"en\"><text>house</text></gloss></sense></entry></lift>",
        "\\lx tamo\r\n\\ge house\r\n",
    ];
    for (name, original) in FILES.into_iter().zip(originals) {
        let back =
            mended(name, original, |server| drop(server.edit("tamo", json!({ "upos": "NOUN" }))));
        assert_eq!((back.matches("NOUN").count(), back.matches("tamo").count()), (1, 1), "{back}");
    }
}

#[test]
fn a_removed_article_goes_and_a_fused_one_keeps_its_examples() {
    for name in FILES {
        let back = mended(name, &fixture(name), |server| drop(server.remove("été")));
        assert!(!back.contains("rain"), "{back}");
        let back = mended(name, &fixture(name), |server| drop(server.fuse("tamo", "été")));
        assert!(back.contains("tamo e"), "{back}");
    }
}

#[test]
fn unnumbered_homographs_keep_their_entries_however_they_are_mended() {
    type Mend = fn(&Server);
    let mendings: [(Mend, &[&str]); 6] = [
        (|server| drop(server.remove("tamo")), &["rain"]),
        (|server| drop(server.edit("tamo", json!({ "lemma": "tama" }))), &["house", "rain"]),
        (|server| drop(server.edit("tamo2", json!({ "lemma": "tama2" }))), &["house", "rain"]),
        (|server| drop(server.edit("tamo", json!({ "upos": "VERB" }))), &["house", "rain"]),
        (|server| drop(server.fuse("tamo2", "tamo")), &["house", "rain"]),
        (
            |server| {
                server.remove("tamo");
                server.edit("tamo2", json!({ "lemma": "tamo" }));
            },
            &["rain"],
        ),
    ];
    for (name, original) in FILES.into_iter().zip(homographs()) {
        for (mend, kept) in mendings {
            let back = mended(name, &original, mend);
            let has_example = |gloss: &&str| back.contains(&format!("in the {gloss}"));
            assert_eq!(Vec::from_iter(["house", "rain"].into_iter().filter(has_example)), kept);
        }
    }
}

#[test]
fn a_corrected_form_stays_in_its_element() {
    for name in FILES {
        let original = fixture(name);
        let back = mended(name, &original, |server| {
            let lexeme = server.lexeme("tamo");
            let tags = lexeme["facts"][0]["tags"].clone();
            server.edit(
                "tamo",
                json!({ "fields": { "forms": ["tamoz"] }, "tags": { "tamoz": tags } }),
            );
        });
        assert_eq!(back, original.replace("tamos", "tamoz"));
    }
}

#[test]
fn one_part_of_speech_of_an_article_is_removed_with_its_senses() {
    for name in FILES {
        let back = mended(name, &fixture(name), |server| {
            let found = server.items("lexemes?q=kili2");
            let verb = found.iter().find(|lexeme| lexeme["upos"] == "VERB").unwrap();
            server.ok(
                &format!("DELETE /api/lexemes/{}", verb["id"]),
                json!({ "revision": verb["revision"] }),
            );
        });
        assert!(
            back.contains("hole")
                && !back.replace("paradigm", "").contains("dig")
                && !back.contains("<sense></sense>"),
            "{back}"
        );
    }
}

#[test]
fn an_entry_that_holds_another_is_left_whole_and_listed() {
    let original = "<TEI><text><body><entry><form><orth>tamo</orth></form><pos>n.</pos><sense><def>house</def></sense>\
                    <re><form><orth>tamo e</orth></form><pos>n.</pos></re></entry></body></text></TEI>";
    let folder = loaded("a.tei", original, "");
    Server::start(&folder, "").remove("tamo");
    assert_eq!(given_back(&folder), original);
    assert!(folder.read("back.unwritten.tsv").contains("tamo\tNOUN\tremove\tlemma"));
}

#[test]
fn a_class_inflects_a_corrected_lemma_anew() {
    let folder = loaded_alexina();
    Server::start(&folder, "").edit("manger", json!({ "lemma": "ranger" }));
    assert!(
        folder
            .succeeds("export --db lexicon.db --to source --out back")
            .stderr
            .contains("makes anew")
    );
    assert_eq!(
        folder.read("back/examples.ilex"),
        folder.read("src/examples.ilex").replace("manger", "ranger")
    );
    assert_eq!(folder.read("back/examples.mf"), folder.read("src/examples.mf"));
}

#[test]
fn alexina_entries_are_mended_with_their_listed_forms() {
    let folder = loaded_alexina();
    let server = Server::start(&folder, "");
    server.edit("œil", json!({ "lemma": "oeil", "upos": "INTJ" }));
    server.remove("boire");
    server.fuse("commencer", "manger");
    folder.succeeds("export --db lexicon.db --to source --out back");
    let (list, forms) = (folder.read("back/examples.ilex"), folder.read("back/examples.mf"));
    assert!(
        list.contains(
            "oeil\t0\t100;Lemma;pres;;cat=nc,upos=INTJ;%default\t# its forms are listed\n"
        ),
        "{list}"
    );
    assert!(list.contains("\n# fused: commencer\t") && !list.contains("boire"), "{list}");
    assert!(forms.starts_with("œil\toeil_____1\tms\nyeux\toeil_____1\tmp\n"), "{forms}");
    let names = |source| {
        folder.succeeds(&format!("convert {source} --out read.tsv"));
        let lines = folder.read("read.tsv");
        let name = |line: &str| Vec::from_iter(line.split('\t').take(2)).join(" ");
        Vec::from_iter(lines.lines().map(name))
    };
    assert_eq!(names("back"), names("lexicon.db"));
}
