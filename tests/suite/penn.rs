//! Corpora in Penn brackets.

use crate::support::{Folder, Row};

const HISTORICAL: &str = "/* Made up for this test (with a bracket. */
( (CODE <pb_n=\"3\"$$>))

( (IP-MAT (NP-SBJ (D Li) (NCS REIS))
	  (CODE {ED_has_roi})
	  (VJ PRENT)
	  (NP-ACC (D l#) (NCS esp+ee)
		  (CP-REL (WNP-1 (WPRO que))
			  (IP-SUB-SPE (NP-ACC *T*-1) (NP-SBJ *pro*) (VJ aime))))
	  (PP (P a@) (NP (D @u) (NCS mat<bracket>in<$$bracket>)))
	  (PONFP .))
  (ID TEST,1.1))

( (IP-MAT (VX-1 Armer)
	  (CL-NP-2 (CL se))
	  (MDJ veut)
	  (IP-INF=3 (NP-RFL *ICH*-2) (VX *ICH*-1)))
  (ID TEST,1.2))

( (IP-MAT (NP-SBJ *proimp*) (VJ (VJ pleut) (CONJO et) (VJ vente)) (PONFP .))
  (ID TEST,1.3))
";
const LEXICON: &str = "lemma\tupos\tforms
prendre\tVERB\tprent
amer\tVERB\taime
armer\tVERB\t
plovoir\tVERB\tpleut
venter\tVERB\tvente
see\tVERB\tsaw|seen
sleep\tVERB\tsleeps
";

fn run(text: &str, flags: &str) -> Folder {
    let map = "label\tfunction\nNP-OBJ\tobject\n";
    let folder = Folder::with(&[
        ("lexicon.tsv", LEXICON),
        ("trees.txt", text),
        ("m.vec", "x 1\n"),
        ("map.tsv", map),
    ]);
    folder.succeeds(&format!(
        "run --lexicon lexicon.tsv --corpus trees.txt --embeddings m.vec {flags}"
    ));
    folder
}

fn attested(folder: &Folder) -> Vec<String> {
    let rows = folder.propositions("valency").into_iter().filter(|row| row["source"] == "treebank");
    let name = |row: Row| format!("{} {}", row["lemma"], row["target"]);
    let mut names = Vec::from_iter(rows.map(name));
    names.sort();
    names
}

#[test]
fn traces_and_coordinated_verbs_are_followed() {
    let folder = run(HISTORICAL, "");
    assert_eq!(
        attested(&folder),
        [
            "amer transitive",
            "armer pronominal",
            "plovoir impersonal",
            "plovoir intransitive",
            "prendre transitive",
            "venter impersonal",
            "venter intransitive",
        ]
    );
    let evidence = folder.read("out/propositions.tsv");
    assert!(
        evidence.contains("parsed: Li REIS *PRENT* [l'espée que aime] [au matin]. (trees.txt:6)"),
        "{evidence}"
    );
    assert!(evidence.contains("[que] *aime*") && evidence.contains("*Armer* [se] veut"));
    assert_eq!(folder.json("out/run.json")["counts"]["words"], 15);
}

#[test]
fn complements_stand_in_the_verb_phrase_of_the_penn_treebank() {
    let text = "(ROOT (S (NP-SBJ (PRP She)) (VP (VBD saw) (NP (DT a) (NN cat)) (NP-TMP (NN today))) (. .)))
(ROOT (S (NP-SBJ (PRP It)) (VP (VBZ sleeps) (NP-TMP (NN today)) (-LRB- -LRB-) (ADVP (-NONE- *T*-1)))))";
    assert_eq!(attested(&run(text, "")), ["see transitive", "sleep intransitive"]);
}

#[test]
fn a_users_table_names_other_functions_and_words_may_have_lemmas() {
    let text = "( (IP-MAT (NP-SBJ (PRO-N il-il)) (VBDI prist-prendre) (NP-OBJ (N-A pain-pain))))";
    assert_eq!(attested(&run(text, "")), ["prendre intransitive"]);
    let folder = run(text, "--tagset map.tsv");
    assert_eq!(attested(&folder), ["prendre transitive"]);
    folder.write("map.tsv", "label\tfunction\nNP-OBJ\tobjet\n");
    folder.fails(
        "run --lexicon lexicon.tsv --corpus trees.txt --tagset map.tsv",
        "map.tsv:2: unknown function `objet`",
    );
}

#[test]
fn broken_brackets_are_refused_with_their_line() {
    let tree = "( (IP (VJ dort)) (ID 1))\n";
    for (text, fault) in [
        (
            format!("{tree}( (IP (VJ dort) (ID 2))\n{tree}"),
            "a.psd:2: the tree that begins here is not closed before the bracket without a label on line 3",
        ),
        (
            format!("{tree}{tree}(S (VJ dort)\n(S (VJ dort))"),
            "a.psd:3: the tree that begins here is not closed before the end of the file",
        ),
        (format!("{tree}( (IP (VJ dort))) (ID 2))\n"), "a.psd:2: `)` stands outside any tree"),
        (format!("{tree}\nIP (VJ dort))\n"), "a.psd:3: `IP` stands outside any tree"),
        (format!("{tree}{}", "(NP ".repeat(1001)), "a.psd:2: brackets are nested over 1000 deep"),
    ] {
        let folder = Folder::with(&[("lexicon.tsv", LEXICON), ("a.psd", &text)]);
        folder.fails("run --lexicon lexicon.tsv --corpus a.psd", fault);
    }
}

#[test]
fn no_damage_makes_it_panic() {
    let folder = run(HISTORICAL, "");
    folder
        .survives_mangling("trees.txt", "acquire frames --lexicon lexicon.tsv --corpus trees.txt");
}
