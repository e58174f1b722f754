//! Texts as other programs write them: TEI's dialects, ELAN, ALTO, Pyrrha and IcePaHC.

use crate::support::{Folder, in_project};

const LEXICON: &str = "lemma\tupos\nla\tDET\ndame\tNOUN\ndort\tVERB\n";

fn folder(content: &str) -> Folder {
    let folder = Folder::with(&[("lexicon.tsv", LEXICON), ("text", content)]);
    let tagger = std::fs::read(in_project("tests/fixtures/taggers/1.tagger")).unwrap();
    folder.write("old.tagger", tagger);
    folder
}

/// The cells of each word that `tag` writes, by sentence.
fn tagged(content: &str, flags: &str) -> Vec<Vec<Vec<String>>> {
    let conllu = folder(content).succeeds(&format!("tag text --model old.tagger {flags}")).stdout;
    let cells = |line: &str| line.split('\t').map(str::to_owned).collect();
    let words = |block: &str| block.lines().filter(|line| line.contains('\t')).map(cells).collect();
    conllu.trim().split("\n\n").map(words).collect()
}

/// The forms of a text, with `|` between its sentences.
fn sentences(content: &str, flags: &str) -> String {
    let forms =
        |words: Vec<Vec<String>>| Vec::from_iter(words.iter().map(|cells| &*cells[1])).join(" ");
    Vec::from_iter(tagged(content, flags).into_iter().map(forms)).join(" | ")
}

/// The lexemes of a text that serves as a lexicon, as `lemma UPOS forms`.
fn lexemes(content: &str) -> String {
    let folder = folder(content);
    folder.succeeds("convert text --from corpus --out words.tsv");
    let rows = folder.lexemes("words.tsv").into_iter();
    Vec::from_iter(rows.map(|(name, row)| format!("{name} {}", row["forms"]))).join(", ")
}

fn tei(before: &str, body: &str) -> String {
    format!("<TEI>{before}<text><body>{body}</body></text></TEI>")
}

#[test]
fn a_source_doc_is_read_only_where_the_body_lacks_the_text() {
    let source = "<sourceDoc><surface><zone>la</zone><zone>damme</zone></surface></sourceDoc>";
    let (edited, bare) = (tei(source, "<p>la dame</p>"), tei(source, "<p/>"));
    assert_eq!(sentences(&edited, ""), "la dame");
    assert_eq!(
        sentences(&format!("<teiCorpus>{edited}{bare}</teiCorpus>"), ""),
        "la dame | la damme"
    );
}

#[test]
fn an_apparatus_is_text_only_in_parallel_segmentation() {
    let header = |method| format!(r#"<teiHeader><variantEncoding method="{method}"/></teiHeader>"#);
    for (header, body) in [
        (String::new(), r#"la dame <app loc="3"><lem>dame</lem><rdg>fee</rdg></app> dort"#),
        (header("location-referenced"), "la dame <app><rdg>fee</rdg></app> dort"),
        (header("parallel-segmentation"), r#"la <app loc="3"><lem>dame</lem></app> dort"#),
    ] {
        assert_eq!(sentences(&tei(&header, body), ""), "la dame dort", "{body}");
    }
}

#[test]
fn breaks_and_ruby_leave_words_as_they_are() {
    for (body, expected) in [
        (r#"la<milestone unit="verse" break="yes"/>da<milestone unit="verse"/>me"#, "la dame"),
        ("da\n<milestone unit=\"verse\" break=\"no\"/>\nme<gb/>dort", "dame dort"),
        ("dort-\n<lb break=\"yes\"/>ele da-<lb/>me", "dort - ele dame"),
        ("<ruby>\n<rb>da</rb>\n<rt>ta</rt>\n</ruby>me", "dame"),
    ] {
        assert_eq!(sentences(&tei("", body), ""), expected, "{body}");
    }
}

#[test]
fn pyrrha_s_exports_keep_their_annotation() {
    let block = |lemma, tag| {
        format!(
            r##"<annotationBlock corresp="#v1"><fs><f name="lemma"><string>{lemma}</string></f>
            <f name="pos"><symbol value="{tag}"/></f></fs></annotationBlock>"##
        )
    };
    let stand_off =
        format!("<standOff>{}{}</standOff>", block("dame", "NOMcom"), block("None", "None"));
    for content in [
        tei(&stand_off, r#"<w xml:id="v1">dames</w> <w xml:id="v1">dort</w>"#),
        tei(
            "",
            r#"<w lemma="dame" type="POS=NOMcom|NOMB.=p">dames</w><w lemma="None" type="POS=VERcjg">dort</w>"#,
        ),
        "form\tlemma\tPOS\tmorph\ndames\tdame\tNOMcom\tNone\ndort\tNone\tVERcjg\t\n".to_owned(),
    ] {
        assert_eq!(lexemes(&content), "dame NOUN dames", "{content}");
    }
    assert_eq!(lexemes(&tei("", r#"<w lemma="None" pos="PRON">None</w>"#)), "None PRON none");
}

#[test]
fn only_pyrrha_s_table_has_escapes() {
    let rows = "\\\"\t_\tPONpga\t\na\\\\b\t_\tNOMcom\t\nc\\d\t_\tNOMcom\t\n";
    assert_eq!(sentences(&format!("form\tlemma\tPOS\tmorph\n{rows}"), ""), r#"" a\b c\d"#);
    assert_eq!(sentences(&format!("form\tlemma\tupos\n{rows}"), ""), r#"\" a\\b c\d"#);
}

#[test]
fn spacing_and_the_tag_are_no_features() {
    let body = r#"<w lemma="dame" msd="UPosTag=NOUN|Gender=Fem|SpaceAfter=No">dame</w><pc>!</pc>"#;
    assert_eq!(tagged(&tei("", body), "")[0][0][5], "Gender=Fem");
}

#[test]
fn teitok_s_tokens_have_their_forms_and_annotation() {
    let body = r#"<tok>al<dtok form="a" lemma="a" upos="ADP"/><dtok form="le" lemma="le" pos="DETdef"/></tok>
        <tok form="--">cha</tok> <tok fform="chastel" nform="chateau" lemma="chastel" upos="NOUN" xpos="Nc">chtl</tok>"#;
    let content = tei("", body);
    assert_eq!(lexemes(&content), "a ADP a, chastel NOUN chastel, le DET le");
    assert_eq!(sentences(&content, "--tier nform"), "a le chateau");
}

/// A tier of annotations, each with its first second and its value.
fn tier(attributes: &str, annotations: &[(u32, &str)]) -> String {
    let mut tier = format!("<TIER {attributes}>");
    for (second, value) in annotations {
        tier += &format!(
            r#"<ANNOTATION><ALIGNABLE_ANNOTATION TIME_SLOT_REF1="t{second}">
            <ANNOTATION_VALUE>{value}</ANNOTATION_VALUE></ALIGNABLE_ANNOTATION></ANNOTATION>"#
        );
    }
    tier + "</TIER>"
}

fn eaf(tiers: &[String]) -> String {
    let slot =
        |second| format!(r#"<TIME_SLOT TIME_SLOT_ID="t{second}" TIME_VALUE="{second}000"/>"#);
    let slots = String::from_iter((0..9).map(slot));
    format!("<ANNOTATION_DOCUMENT>{slots}{}</ANNOTATION_DOCUMENT>", tiers.concat())
}

#[test]
fn every_utterance_of_elan_ends_a_sentence() {
    let short = [(0, "oil"), (1, "%ignore%"), (2, "la dame"), (3, "non"), (4, "%junk%")];
    assert_eq!(sentences(&eaf(&[tier(r#"TIER_ID="tx""#, &short)]), ""), "oil | la dame | non");
    let overlapping = eaf(&[
        tier(r#"TIER_ID="ref@A""#, &[(0, "a1"), (5, "a2")]),
        tier(r#"TIER_ID="tx@A" PARENT_REF="ref@A""#, &[(0, "la"), (2, "dame"), (5, "dort")]),
        tier(r#"TIER_ID="ref@B""#, &[(1, "b1")]),
        tier(r#"TIER_ID="tx@B" PARENT_REF="ref@B""#, &[(1, "oil"), (3, "voir")]),
    ]);
    assert_eq!(sentences(&overlapping, ""), "la dame | oil voir | dort");
    let loose_words = eaf(&[tier(r#"TIER_ID="words""#, &[(0, "la"), (1, "dame")])]);
    assert_eq!(sentences(&loose_words, ""), "la dame");
}

#[test]
fn elan_s_tables_give_the_text_tier_in_order_of_time() {
    for content in [
        "\"#file:///a.wav -- offset: 0\"\n\n\
         tx@A\tA\t00:00:01.000\t1.0\t00:00:02.000\t2.0\tla dame\n\
         tx@A\tA\t00:00:10.000\t10.0\t00:00:11.000\t11.0\tdort\n\
         ft@A\tA\t00:00:01.000\t1.0\t00:00:02.000\t2.0\tthe lady\n\
         tx@B\tB\t00:00:02.500\t2.5\t00:00:03.000\t3.0\toil\n",
        "\"tx\",\"\",5000,6000,1000,\"la dame\"\n\"tx\",\"\",0,10,10,\"oil\"\n\"tx\",\"\",20,30,10,\"dort\"\n",
        "Begin Time - ss.msec\tEnd Time - ss.msec\ttx\twords\n\
         0.0\t1.0\tla dame\tla\n1.0\t2.0\tla dame\tdame\n3.0\t4.0\toil\toil\n4.0\t5.0\tdort\t\n",
    ] {
        assert_eq!(sentences(content, ""), "la dame | oil | dort", "{content}");
    }
    let with_offsets = "la\tDET\t0\t2\tle\nla\tDET\t3\t5\tle\n";
    assert_eq!(sentences(with_offsets, ""), "la la");
}

#[test]
fn a_column_of_utterances_is_cut_into_words() {
    let rows = "Marie\tla dame dort\nJehan\toil, ele dort\n";
    assert_eq!(sentences(rows, "--corpus-column form=2"), "la dame dort | oil , ele dort");
}

#[test]
fn alto_is_read_in_its_reading_order() {
    let line = |word| format!(r#"<TextLine ID="{word}"><String CONTENT="{word}"/></TextLine>"#);
    let page = |order: &str, link: &str| {
        format!(
            r#"<alto>{order}<Layout><Page><TextBlock ID="b1">{}{}</TextBlock>
            <TextBlock ID="b2" {link}>{}</TextBlock><TextBlock>{}</TextBlock></Page></Layout></alto>"#,
            line("dame"),
            line("dort"),
            line("la"),
            line("fin")
        )
    };
    let order = r#"<ReadingOrder><OrderedGroup><ElementRef REF="b2"/>
        <OrderedGroup><ElementRef REF="dort dame"/></OrderedGroup></OrderedGroup></ReadingOrder>"#;
    assert_eq!(sentences(&page(order, ""), ""), "la | dort dame | fin");
    assert_eq!(sentences(&page("", r#"IDNEXT="b1""#), ""), "la | dame dort | fin");
    assert_eq!(sentences(&page("", ""), ""), "dame dort | la | fin");
}

#[test]
fn icepahc_s_words_are_whole_and_tagged() {
    let tree =
        "( (IP-MAT (NP-SBJ (N-N bók$-bók) (D-N $in-hinn)) (RDPI verður-verða) (DAN gerð-gera)
        (NP (NPR-D Efra-Nesi-efra-nes)) (ADV $vel-vel)) (ID X.1))";
    assert_eq!(
        lexemes(tree),
        "bók NOUN bókin, efra-nes PROPN efra-nesi, gera VERB gerð, vel ADV vel, verða VERB verður"
    );
}

#[test]
fn marks_of_direction_neither_part_words_nor_hide_them() {
    let text = "\u{2066}la\u{2069} da\u{200E}me \u{61C}dort\u{200C}\n";
    let folder = folder(text);
    assert_eq!(folder.coverage("text"), (3, 3));
    folder.write("lexicon.tsv", LEXICON.replace("dame", "\u{202B}dame2\u{202C}"));
    folder.write("tokens.tsv", "form\tupos\nla\u{200F}\tDET\ndame\tNOUN\n");
    assert_eq!(folder.coverage("tokens.tsv"), (2, 2));
}
