use proptest::prelude::*;

use super::*;
use crate::text::writing::tests::writing;

fn tokeniser(settings: &str, forms: &str) -> Tokeniser {
    let writing = writing(settings);
    let keys = Vec::from_iter(forms.split_whitespace().map(|form| writing.key(form)));
    Tokeniser::new(writing, keys)
}

fn cut(forms: &str, text: &str) -> String {
    tokeniser("", forms).surfaces(text).join(" ")
}

/// The keys of the words alone.
fn words(tokeniser: &Tokeniser, text: &str) -> String {
    let words = tokeniser.tokens(text).filter(|token| tokeniser.is_word(&token.surface));
    Vec::from_iter(words.map(|word| tokeniser.writing.key(&word.surface))).join(" ")
}

#[test]
fn elision_brackets_and_punctuation() {
    for (text, expected) in [
        (
            "L’ami, qu'il [v]oit chevalier[s] 1e5 [ a-b",
            "L’ ami , qu' il [v]oit chevalier[s] 1e5 [ a - b",
        ),
        (
            "(com)me che[valier be]le [rois] (li rois)",
            "(com)me che[valier be]le [rois] ( li rois )",
        ),
        (
            "rois(li grant)vint (d(am)e) rois[1] rois¹²",
            "rois ( li grant ) vint ( d(am)e ) rois [1] rois ¹²",
        ),
        ("'li rois', dist l' en", "' li rois ' , dist l' en"),
    ] {
        assert_eq!(cut("", text), expected);
    }
}

#[test]
fn the_longest_listed_form_is_kept_whole() {
    let forms = "l' ami aujourd'hui 'aina col·legi .xii. anak-anak བོད་ཡིག་ m²";
    for (text, expected) in [
        ("d’Aujourd’hui l'ami dist-il", "d’ Aujourd’hui l' ami dist - il"),
        ("'aina, (col·legi) anak‐anak-ku m² a²", "'aina , ( col·legi ) anak‐anak - ku m² a ²"),
        ("li .xii. pers .xiii.", "li .xii. pers . xiii ."),
        ("བོད་ཡིག་ལ་བོད་ཡིག།", "བོད་ཡིག་ ལ ་ བོད་ཡིག །"),
    ] {
        assert_eq!(cut(forms, text), expected);
    }
}

#[test]
fn a_mark_is_a_letter_if_it_is_declared_or_the_lexicon_is_full_of_it() {
    let declared = tokeniser("word_characters = \"'\"\nhomograph_digits = false", "");
    assert_eq!(words(&declared, "’a ngʼombe ma²⁴ '"), "'a ng'ombe ma²⁴");
    let forms = String::from_iter(('a'..='z').map(|letter| format!("k'{letter} ")));
    assert_eq!(cut(&forms, "ab'aj tzʼiʼ, 'ri'"), "ab'aj tzʼiʼ , ' ri '");
}

#[test]
fn broken_words_are_joined_unless_they_are_two() {
    let tokeniser = tokeniser("", "dist il anak-anak aujourd'hui com mence commence");
    for (text, expected) in [
        ("l'a-\n  mi, damoi¬\nsele sei\u{AD}\ngnor", "l' ami damoisele seignor"),
        ("cheva- 5\n\n[fol. 2v]\n6 lier.", "chevalier"),
        ("com-\nmence aujour-\nd'hui CHE-\nVAL", "commence aujourd'hui cheval"),
        ("anak-\nanak dist-\nil Saint-\nDenis dist¬\nil", "anak-anak dist il saint denis distil"),
        ("a -\nb c- d e-\n12", "a b c d e"),
    ] {
        assert_eq!(words(&tokeniser, text), expected);
    }
}

#[test]
fn numbers_and_page_marks_are_no_words_but_signs_may_be() {
    let text = "1 li[fol. 12v] r[f. 13r]o[13v]is (f° 2 r°) fol. 12v 12a fol. 5\nFolio2v p1 ⁊ & % . a\u{EEEC}b";
    assert_eq!(words(&tokeniser("", "p1 & . 5"), text), "li rois fol p1 ⁊ & a\u{EEEC}b");
}

#[test]
fn a_script_without_spaces_is_parted_by_the_lexicon() {
    let forms = "研究 研究生 生命 起源 ตา ตาก กลม ลม ก";
    assert_eq!(cut(forms, "研究生命起源。張三研究DNA"), "研究 生命 起源 。 張三 研究 DNA");
    assert_eq!(cut(forms, "ตากลม เกาะ"), "ตาก ลม เกาะ");
}

/// Every kind of character that the rules speak of, and any other now and then.
const TEXT: &str = "([a-cAé'’ʼ‘\\[\\]()<> ,.\n\n¬\u{AD}\u{301}²1王見เก་-]|fol|-\n|\\PC){0,30}";

fn any_tokeniser() -> impl Strategy<Value = Tokeniser> {
    let settings = ["", "word_characters = \"'(-1\"", "keep_case = true\nhomograph_digits = false"];
    (prop::sample::select(settings.to_vec()), TEXT)
        .prop_map(|(settings, forms)| tokeniser(settings, &forms))
}

proptest! {
    #![proptest_config(crate::testing::seeded(4000))]

    #[test]
    fn every_token_leads_back_to_its_place_and_only_spaces_are_lost(
        tokeniser in any_tokeniser(),
        text in TEXT,
    ) {
        let mut end = 0;
        for Segment { place, surface } in tokeniser.tokens(&text) {
            prop_assert!(place.start >= end && !place.is_empty());
            prop_assert!(text[end..place.start].chars().all(is_space));
            let written = &text[place.clone()];
            if written != surface {
                let (head, tail) = (written.split(is_space).next(), written.rsplit(is_space).next());
                let head = head.unwrap().trim_end_matches('-');
                prop_assert_eq!(surface, format!("{head}-{}", tail.unwrap()));
            }
            end = place.end;
        }
        prop_assert!(text[end..].chars().all(is_space));
    }

    #[test]
    fn a_listed_form_is_one_word_whatever_marks_it_holds(
        forms in prop::collection::vec("['.·:!-]?[a-cé]{1,3}(['ʼ.·:=་״-][a-cé]{1,2}){0,2}['.-]?", 1..6),
    ) {
        let text = forms.join(" ");
        prop_assert_eq!(tokeniser("", &text).surfaces(&text), forms);
    }

    #[test]
    fn a_word_is_the_same_wherever_it_is_broken_or_bracketed(
        (head, middle, tail) in ("[a-cé]{1,4}", "[a-cé]{1,4}", "[a-cé]{1,4}"),
        (open, close) in prop::sample::select(&[("[", "]"), ("(", ")"), ("⟨", "⟩"), ("", "-\n"), ("¬\n", "")][..]),
    ) {
        let text = format!("{head}{open}{middle}{close}{tail}");
        prop_assert_eq!(words(&tokeniser("", ""), &text), [head, middle, tail].concat());
    }
}
