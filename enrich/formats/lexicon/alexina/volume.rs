//! One list of entries, with classes and derivations expanded and every lemma inflected.

use std::borrow::Cow;
use std::ops::Range;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::ilex::{IlexLine, ListedForm, WrittenEntry, parse_syntax, split_key};
use super::{AlexinaFolder, Descriptions, Diagnostics};
use crate::Observer;
use crate::files::{InputError, TextFile};
use crate::language::morphology::{Form, Paradigm};
use crate::language::syntax::{DescriptionFault, Syntax, UNCHANGED};
use crate::lexicon::Lexeme;

/// One sense of a lemma with one syntax. A line of an `.ilex` may give several.
pub(super) struct IlexEntry<'a> {
    pub(super) line: usize,
    /// The entry's id, `lemma___sense__number`.
    pub(super) id: String,
    /// The lemma as written: with braces round the head of several words, and any homograph number.
    written: Cow<'a, str>,
    pub(super) class: &'a str,
    /// Index into the volume's syntaxes.
    pub(super) syntax: usize,
    pub(super) is_derived: bool,
}

impl IlexEntry<'_> {
    pub(super) fn lemma(&self) -> Cow<'_, str> {
        if self.class.contains('+') {
            self.written.replace(['{', '}'], "").into()
        } else {
            Cow::Borrowed(&self.written)
        }
    }
}

/// An entry's syntax before any redistribution.
pub(super) struct DeepSyntax {
    pub(super) syntax: Syntax,
    /// Whether a syntactic class gave it, so that morphological flags act on it.
    pub(super) from_class: bool,
}

impl DeepSyntax {
    /// The UPOS, which OFrLex gives as a feature.
    pub(super) fn upos(&self) -> Option<&str> {
        self.syntax.features.iter().find_map(|feature| feature.strip_prefix("upos="))
    }
}

/// The decoded files of a list, which a [`Volume`] borrows.
pub(crate) struct VolumeTexts {
    pub(crate) name: String,
    pub(super) ilex: TextFile,
    pub(super) mf: Option<TextFile>,
}

pub(crate) struct Volume<'a> {
    pub(crate) texts: &'a VolumeTexts,
    pub(super) descriptions: &'a Descriptions,
    pub(super) entries: Vec<IlexEntry<'a>>,
    pub(super) syntaxes: Vec<DeepSyntax>,
    /// For each distinct third column, the range of `syntaxes` that it expands to.
    by_column: FxHashMap<&'a str, Result<Range<usize>, String>>,
    /// For each entry, the forms of the `.mf` with their lines.
    pub(super) listed: Vec<Vec<(usize, ListedForm<'a>)>>,
}

/// The forms of a volume. Entries with the same lemma and class share theirs.
pub(super) struct InflectedVolume<'a> {
    volume: &'a Volume<'a>,
    paradigms: Vec<Paradigm<'a>>,
    of_entry: Vec<usize>,
}

impl AlexinaFolder {
    /// Reads the descriptions and every list, and gives `work` the volumes and their faults.
    pub(crate) fn with_volumes<T>(
        &self,
        observer: &dyn Observer,
        work: impl FnOnce(&[Volume<'_>], Diagnostics) -> T,
    ) -> T {
        let mut diagnostics = Diagnostics::default();
        let descriptions = Descriptions::read(self, &mut diagnostics, observer);
        let mut decode = |name: String| {
            self.text(self.file(&name)?, observer)
                .map_err(|error| diagnostics.errors.push(error))
                .ok()
        };
        let texts = |name: &str| {
            Some(VolumeTexts {
                name: name.to_owned(),
                ilex: decode(format!("{name}.ilex"))?,
                mf: decode(format!("{name}.mf")),
            })
        };
        let texts: Vec<VolumeTexts> = self.lists(observer).into_iter().filter_map(texts).collect();
        let read = |texts| {
            let mut of_volume = Diagnostics::default();
            (Volume::new(texts, &descriptions, &mut of_volume), of_volume)
        };
        let (volumes, faults): (Vec<_>, Vec<_>) = texts.par_iter().map(read).unzip();
        for of_volume in faults {
            diagnostics.errors.extend(of_volume.errors);
            diagnostics.warnings.extend(of_volume.warnings);
        }
        work(&volumes, diagnostics)
    }
}

impl<'a> Volume<'a> {
    fn new(
        texts: &'a VolumeTexts,
        descriptions: &'a Descriptions,
        diagnostics: &mut Diagnostics,
    ) -> Self {
        let mut volume = Self {
            texts,
            descriptions,
            entries: Vec::new(),
            syntaxes: Vec::new(),
            by_column: FxHashMap::default(),
            listed: Vec::new(),
        };
        diagnostics.in_file(&texts.ilex.path, |faults| volume.read_entries(faults));
        volume.number_entries();
        volume.listed = vec![Vec::new(); volume.entries.len()];
        let is_mistyped = |entry: &&IlexEntry<'_>| {
            entry.written.split_once("__").is_some_and(|(lemma, sense)| {
                lemma.ends_with(char::is_alphanumeric) && sense.starts_with(char::is_alphanumeric)
            })
        };
        let mistyped = volume.entries.iter().filter(is_mistyped);
        diagnostics.warnings.extend(mistyped.map(|entry| {
            texts.ilex.error(
                entry.line,
                format!("`{}` has two underscores; a sense follows three", entry.written),
            )
        }));
        if let Some(mf) = &texts.mf {
            let strays = diagnostics.in_file(&mf.path, |faults| volume.read_listed(mf, faults));
            diagnostics.warnings.extend(strays);
        }
        volume
    }

    fn read_entries(&mut self, faults: &mut Vec<DescriptionFault>) {
        // The entries of the line above at each depth of derivation; none where it was faulty.
        let mut lineage: Vec<Range<usize>> = Vec::new();
        for (line, content) in self.texts.ilex.lines() {
            let first = self.entries.len();
            let (depth, outcome) = match IlexLine::parse(content) {
                Ok(IlexLine::Comment) => continue,
                Ok(IlexLine::Entry(written)) => (0, self.add(line, &written)),
                Ok(IlexLine::Derivation { depth, name }) => match lineage.get(depth - 1).cloned() {
                    Some(mut bases) => {
                        (depth, bases.try_for_each(|base| self.derive(line, base, name)))
                    }
                    None => (
                        depth,
                        Err("nothing stands above this derivation to derive from".to_owned()),
                    ),
                },
                Err(cause) => (0, Err(cause)),
            };
            faults.extend(outcome.err().map(|cause| (line, cause)));
            lineage.resize(depth, 0..0);
            lineage.push(first..self.entries.len());
        }
    }

    fn add(&mut self, line: usize, written: &WrittenEntry<'a>) -> Result<(), String> {
        let WrittenEntry { key, class, syntax } = *written;
        if !self.by_column.contains_key(syntax) {
            let syntaxes = parse_syntax(syntax)
                .and_then(|(spelled_out, named)| self.expand(spelled_out, named));
            self.by_column.insert(syntax, syntaxes);
        }
        let (lemma, sense) = split_key(key);
        let syntaxes = self.by_column[syntax].clone().map_err(|cause| {
            match self.descriptions.morphology.inflect(lemma, class) {
                Ok(_) => cause,
                Err(other) => format!("{cause}; also, {other}"),
            }
        })?;
        for syntax in syntaxes {
            self.entries.push(IlexEntry {
                line,
                id: sense.to_owned(),
                written: lemma.into(),
                class,
                syntax,
                is_derived: false,
            });
        }
        Ok(())
    }

    fn derive(&mut self, line: usize, base: usize, name: &str) -> Result<(), String> {
        let (descriptions, base) = (self.descriptions, &self.entries[base]);
        let (lemma, class) =
            descriptions.morphology.derive(self.inflectable(base), base.class, name)?;
        for syntax in
            self.expand(self.syntaxes[base.syntax].syntax.clone(), Some(&format!(">{name}")))?
        {
            let mut on_this_line = self.entries.iter().rev().take_while(|entry| entry.line == line);
            if on_this_line
                .all(|entry| self.syntaxes[entry.syntax].syntax != self.syntaxes[syntax].syntax)
            {
                self.entries.push(IlexEntry {
                    line,
                    id: String::new(),
                    written: lemma.clone().into(),
                    class,
                    syntax,
                    is_derived: true,
                });
            }
        }
        Ok(())
    }

    /// Keeps a syntax or, if a class is named, each that the class makes of it.
    fn expand(&mut self, spelled_out: Syntax, class: Option<&str>) -> Result<Range<usize>, String> {
        let Descriptions { classes, classes_path, redistributions, .. } = self.descriptions;
        let first = self.syntaxes.len();
        for mut syntax in class.map_or_else(
            || Ok(vec![spelled_out.clone()]),
            |name| classes.apply(name, &spelled_out, classes_path),
        )? {
            syntax.redistributions.iter().try_for_each(|name| redistributions.check(name))?;
            let mut named = std::mem::take(&mut syntax.redistributions);
            if named.is_empty() {
                named.push(UNCHANGED.to_owned());
            }
            for name in named {
                if !syntax.redistributions.contains(&name) {
                    syntax.redistributions.push(name);
                }
            }
            self.syntaxes.push(DeepSyntax { syntax, from_class: class.is_some() });
        }
        Ok(first..self.syntaxes.len())
    }

    /// Turns each id, which so far holds the sense, into `lemma___sense__number`.
    fn number_entries(&mut self) {
        let mut counts: FxHashMap<String, usize> = FxHashMap::default();
        for entry in &mut self.entries {
            let key = format!("{}___{}", entry.lemma(), entry.id);
            let number = counts.entry(key.clone()).or_default();
            *number += 1;
            entry.id = format!("{key}__{number}");
        }
    }

    /// Gives the forms of the `.mf` to their entries, and returns a warning for each form that no
    /// entry takes.
    fn read_listed(
        &mut self,
        mf: &'a TextFile,
        faults: &mut Vec<DescriptionFault>,
    ) -> Vec<InputError> {
        let mut owners: FxHashMap<Cow<'_, str>, Vec<usize>> = FxHashMap::default();
        for (index, entry) in self.entries.iter().enumerate() {
            [entry.lemma(), entry.id.as_str().into()]
                .into_iter()
                .for_each(|name| owners.entry(name).or_default().push(index));
        }
        let mut strays = Vec::new();
        for (line, content) in mf.lines() {
            let Some(listed) = ListedForm::parse(content)
                .map_err(|cause| faults.push((line, cause)))
                .ok()
                .flatten()
            else {
                continue;
            };
            match owners.get(listed.owner).or_else(|| owners.get(&*format!("{}__1", listed.owner)))
            {
                Some(entries) => {
                    entries.iter().for_each(|&entry| self.listed[entry].push((line, listed)))
                }
                None => strays.push(mf.error(
                    line,
                    format!("no entry is `{}`, so this form is left out", listed.owner),
                )),
            }
        }
        strays
    }

    /// The lemma to inflect. In OFrLex, which gives each entry a `upos`, final digits number
    /// homographs and are left out.
    pub(super) fn inflectable<'e>(&self, entry: &'e IlexEntry<'_>) -> &'e str {
        if self.syntaxes[entry.syntax].upos().is_some() {
            Lexeme::citation_form_of(&entry.written)
        } else {
            &entry.written
        }
    }

    /// Inflects every entry. One that cannot be inflected gets a fault, and no generated form.
    pub(super) fn inflect(&'a self, faults: &mut Vec<DescriptionFault>) -> InflectedVolume<'a> {
        let (mut distinct, mut places) = (Vec::new(), FxHashMap::default());
        let place = |entry: &'a IlexEntry<'a>| {
            let key = (self.inflectable(entry), entry.class);
            *places.entry(key).or_insert_with(|| {
                distinct.push(key);
                distinct.len() - 1
            })
        };
        let of_entry: Vec<usize> = self.entries.iter().map(place).collect();
        let morphology = &self.descriptions.morphology;
        let paradigms: Vec<_> =
            distinct.par_iter().map(|(lemma, class)| morphology.inflect(lemma, class)).collect();
        faults.extend(self.entries.iter().zip(&of_entry).filter_map(|(entry, &place)| {
            Some((entry.line, paradigms[place].as_ref().err()?.clone()))
        }));
        InflectedVolume {
            volume: self,
            paradigms: paradigms.into_iter().map(Result::unwrap_or_default).collect(),
            of_entry,
        }
    }
}

impl<'a> InflectedVolume<'a> {
    pub(super) fn paradigm(&self, entry: usize) -> &Paradigm<'a> {
        &self.paradigms[self.of_entry[entry]]
    }

    /// The form, tag and flag of each form of an entry: the generated ones, then the listed ones.
    pub(super) fn forms(&self, entry: usize) -> impl Iterator<Item = [&str; 3]> {
        let generated = self
            .paradigm(entry)
            .forms
            .iter()
            .map(|Form { text, tag, flag }| [&**text, *tag, *flag]);
        generated.chain(
            self.volume.listed[entry]
                .iter()
                .map(|(_, listed)| [listed.form, listed.tag, listed.flag]),
        )
    }
}
