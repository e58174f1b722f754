//! What `enrich tag` writes is CoNLL-U that UD's own validator accepts.

use crate::support::{Folder, in_project, python_with};

/// In a tagset and a morphology of its own, of which the maps know a part.
const TRAINING: &str = "form\tlemma\tPOS\tmorph
li\tle\tDETdef\tNOMB.=s|CAS=n
rois\troi\tNOMcom\tNOMB.=s|CAS=n
vint\tvenir\tVERcjg\tstrong past
.\t.\tPONfrt\tMORPH=empty

";
const COMMENTED: &str = "# newdoc\n# newdoc id = a\n# sent_id = 2\n# text = other\nLi rois vint.\n\nLi rois.\n\n# sent_id = 2\nVint.\n\n# sent_id = a b\nLi rois.\n# the end\n";
const TOKENS: &str =
    "form\tlemma\tPOS\tmorph\nli  rois\tle roi\tn. m.\tNumber=Sing|Case=Nom\nvint\t_\t_\t_\n";
const BARE: &str = "1-2\tau\t_\t_\t_\t_\t_\t_\t_\t_\n1\ta\t_\t_\t_\t_\t_\t_\t_\t_\n2\tle\t_\t_\t_\t_\t_\t_\t_\t_\n3\troi\t_\t_\t_\t_\t_\t_\t_\tSpaceAfter=No\n4\t.\t_\t_\t_\t_\t_\t_\t_\t_\n\n";

fn trained() -> Folder {
    let folder = Folder::with(&[
        ("train.tsv", &TRAINING.repeat(20)),
        ("a.txt", COMMENTED),
        ("b.tsv", TOKENS),
        ("c.conllu", BARE),
    ]);
    folder.succeeds("tag --train train.tsv --save a.tagger");
    folder
}

#[test]
fn every_kind_of_text_passes_level_2_but_for_the_tree() {
    let Some(mut validator) = python_with("udtools") else { return };
    let folder = trained();
    let mut names = Vec::from(["a.txt", "b.tsv", "c.conllu", "train.tsv"]);
    let fixtures = [
        "alto.xml",
        "cwb.vrt",
        "edition.xml",
        "menota.xml",
        "page.html",
        "page.xml",
        "plain.txt",
        "sketch-engine.txt",
        "toolbox.txt",
        "story.flextext",
        "talk.eaf",
    ];
    for name in fixtures {
        folder.write(
            name,
            std::fs::read(in_project(&format!("tests/fixtures/texts/{name}"))).unwrap(),
        );
        names.push(name);
    }
    let mut all = String::new();
    for name in names {
        let tagged = folder.succeeds(&format!("tag {name} --model a.tagger --confidence")).stdout;
        // The validator stops at a sentence without a tree, so each is given a flat one.
        for line in tagged.lines() {
            let mut cells = Vec::from_iter(line.split('\t'));
            if let [id, _, _, _, _, _, head, relation, ..] = &mut cells[..]
                && !id.contains('-')
            {
                [*head, *relation] = if *id == "1" { ["0", "root"] } else { ["1", "dep"] };
            }
            all +=
                &(cells.join("\t").replace("# sent_id = ", &format!("# sent_id = {name}-")) + "\n");
        }
    }
    folder.write("all.conllu", all);
    validator.args([
        "-c",
        "import sys, udtools.cli; sys.exit(udtools.cli.main())",
        "--lang",
        "ud",
        "--level",
        "2",
    ]);
    let verdict = validator.arg(folder.path("all.conllu")).output().unwrap();
    let said = String::from_utf8_lossy(&verdict.stderr);
    assert!(verdict.status.success() && said.contains("PASSED"), "{said}");
}

#[test]
fn the_comments_of_a_text_are_kept_and_each_sentence_has_one_id() {
    let tagged = trained().succeeds("tag a.txt --model a.tagger").stdout;
    let ids = Vec::from_iter(tagged.lines().filter_map(|line| line.strip_prefix("# sent_id = ")));
    assert_eq!(ids, ["2", "2b", "3", "4"]);
    for kept in
        ["# source_text = other", "# source_sent_id = a b", "# source_newdoc id = a", "# the end"]
    {
        assert!(tagged.contains(kept), "{tagged}");
    }
}

#[test]
fn a_morphology_of_its_own_is_kept_beside_its_features_and_a_guess_stays_one() {
    let folder = trained();
    let guessed = folder.succeeds("tag a.txt --model a.tagger").stdout;
    assert!(
        guessed.contains("\tCase=Nom|Number=Sing\t_\t_\t_\tMorph=NOMB.=s\\pCAS=n|Guessed="),
        "{guessed}"
    );
    let strong = guessed.lines().find(|line| line.contains("\tvint\t")).unwrap();
    assert!(strong.contains("Morph=strong\\spast") && strong.contains("feats:"), "{strong}");
    folder.write("guessed.conllu", &guessed);
    assert_eq!(folder.succeeds("tag guessed.conllu --model a.tagger").stdout, guessed);

    folder.succeeds("tag train.tsv --model a.tagger --out train.conllu");
    let table = folder.succeeds("tag a.txt --train train.conllu --to pyrrha").stdout;
    assert!(
        table.contains("rois\troi\tNOMcom\tNOMB.=s|CAS=n") && table.contains("\tstrong past\t"),
        "{table}"
    );
}
