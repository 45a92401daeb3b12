//! Each rule of the header and of the text, planted in one sound file.

use iges::WarningKind::*;
use iges::check::Rule::{self, Damaged, GlobalValue, ModelScale, RareUnit, Reading};
use iges::check::Severity::{self, Error, Warning};

use crate::support::{assert_sound, file, outline, read};

fn sound() -> String {
    file(
        "116,1.5,2.5,3.5,0 / 406,1,4Hname @form=15 / 5001,7 @structure=-7 / 306,MACRO,5001;ENDM; @status=200",
    )
}

/// The file with `old` replaced. The line keeps its width, at the cost of the blanks that follow.
fn with(old: &str, new: &str) -> Vec<u8> {
    let mut text = sound();
    let at = text.find(old).unwrap();
    let (spare, short) = (new.len().saturating_sub(old.len()), old.len().saturating_sub(new.len()));
    let blanks = at + old.len() + text[at + old.len()..].find(&" ".repeat(spare.max(2))).unwrap();
    text.replace_range(blanks..blanks + spare, &" ".repeat(short));
    text.replace_range(at..at + old.len(), new);
    text.into_bytes()
}

fn lines(edit: impl FnOnce(&mut Vec<String>)) -> Vec<u8> {
    let mut lines: Vec<String> = sound().lines().map(str::to_owned).collect();
    edit(&mut lines);
    (lines.join("\n") + "\n").into_bytes()
}

/// One record whose text is broken over two lines at the `|`, with no room left on the first.
fn broken(record: &str, form: u32) -> Vec<u8> {
    let (first, second) = record.split_once('|').unwrap();
    let (kind, rest) = first.split_once(',').unwrap();
    let first = format!("{kind},{rest:>60}");
    let filler = format!("{kind},{}1,", "0".repeat(58));
    let text = file(&format!("{filler}1234567890 @form={form}"));
    text.replace(&filler, &first).replace("1234567890;", &format!("{second:<11}")).into_bytes()
}

fn run(rule: Rule, severity: Severity, entity: u32, bytes: &[u8]) {
    let report = iges::check(&read(bytes));
    let of_rule: Vec<_> = outline(&report).into_iter().filter(|found| found.0 == rule).collect();
    assert_eq!(of_rule, [(rule, severity, entity)], "{report:#?}");
}

#[test]
fn the_file_is_sound_without_them() {
    assert_sound(&read(sound()));
}

#[test]
fn a_loss_is_not_reported_again_by_those_that_point_to_it() {
    let text =
        file("110,0.,0.,0.,9.,0.,0. @status=10000 / 102,1,1").replace("9.,0.,0.;", "9.,0.,   ");
    assert_eq!(outline(&iges::check(&read(text))), [(Damaged, Error, 1)]);
}

#[test]
fn a_finding_has_the_line_and_name_of_its_parameter() {
    let knots = format!("0.{:0<50},2.,1.,1.", "");
    let text = file(&format!("126,1,1,0,0,1,0,{knots},1.,1.,0.,0.,0.,9.,0.,0.,0.,1.,0.,0.,0."));
    assert_eq!(
        iges::check(&read(text)).findings()[0].to_string(),
        "line 7, entity D1 (126 Rational B-Spline Curve), parameter 7 (knots): \
         knot 3 is 1, after 2; knots may not decrease"
    );
}

macro_rules! cases {
    ($($name:ident: $rule:expr, $severity:ident at $entity:literal, $bytes:expr;)*) => {
        pub const CASES: &[(Rule, Severity)] = &[$(($rule, $severity),)*];

        $(#[test]
        fn $name() {
            run($rule, $severity, $entity, &$bytes);
        })*
    };
}

cases! {
    damaged: Damaged, Error at 3, with("4Hname;", "99Hname");
    negative_scale: GlobalValue, Error at 0, with(",,1.,2,", ",,-1.,2,");
    no_resolution: GlobalValue, Warning at 0, with("1.E-6", "0.");
    model_scale: ModelScale, Warning at 0, with(",,1.,2,", ",,2.,2,");
    byte_order_mark: Reading(ByteOrderMark), Warning at 0, format!("\u{feff}{}", sound()).into_bytes();
    utf_16: Reading(Utf16), Warning at 0,
        format!("\u{feff}{}", sound()).encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>();
    leading_text: Reading(LeadingText), Warning at 0, lines(|it| it.insert(0, "Subject: part".into()));
    trailing_text: Reading(TrailingText), Warning at 0, lines(|it| it.push("Regards".into()));
    blank_line: Reading(BlankLine), Warning at 0, lines(|it| it.insert(3, String::new()));
    line_length: Reading(LineLength), Warning at 0, lines(|it| it[0].insert(10, ' '));
    sequence_number: Reading(SequenceNumber), Warning at 0, lines(|it| it[15].replace_range(79.., "7"));
    no_start: Reading(NoStart), Warning at 0, lines(|it| drop(it.remove(0)));
    no_terminate: Reading(NoTerminate), Warning at 0, lines(|it| drop(it.pop()));
    terminate_counts: Reading(TerminateCounts), Warning at 0, with("S      1G", "S      2G");
    column_65: Reading(Column65), Warning at 1,
        lines(|it| it[11].replace_range(..65, &format!("116,1.5,2.5,3.5,{:>49}", "0;")));
    lower_case: Reading(LowerCase), Warning at 1, with("2.5", "2.5e0");
    number_blanks: Reading(NumberBlanks), Warning at 1, with("2.5", "2.5 ");
    number_split: Reading(NumberSplit), Warning at 1, broken("116,1.|5,2.,3.,0;", 0);
    number_kind: Reading(NumberKind), Warning at 1, with("2.5", "2");
    unreadable: Reading(Unreadable), Warning at 5, with("5001,7", "5001,1.2.3");
    empty_hollerith: Reading(EmptyHollerith), Warning at 3, with("4Hname", "0H");
    hollerith_split: Reading(HollerithSplit), Warning at 1, broken("406,1,4|Hname;", 15);
    hollerith_count: Reading(HollerithCount), Warning at 3, with("4Hname", "4Hnäme");
    non_ascii: Reading(NonAscii), Warning at 3, with("4Hname", "5Hnäme");
    control_character: Reading(ControlCharacter), Warning at 3, with("4Hname", "4Hna\u{1b}e");
    no_record_delimiter: Reading(NoRecordDelimiter), Warning at 1, with("3.5,0;", "3.5,0");
    global_missing: Reading(GlobalMissing), Warning at 0, with("3Hsys", "     ");
    global_kind: Reading(GlobalKind), Warning at 0, with(",,,11,", ",7,,11,");
    global_extra: Reading(GlobalExtra), Warning at 0, with("11,0;", "11,0,,,7;");
    date: Reading(Date), Warning at 0, with("0102.03", "0102-03");
    two_digit_year: Reading(TwoDigitYear), Warning at 0, with("15H2024", "13H24");
    unit_conflict: Reading(UnitConflict), Warning at 0, with("2HMM", "2HIN");
    unit_flag: Reading(UnitFlag), Warning at 0, with("2,2HMM", "0,2HMM");
    unit_unknown: Reading(UnitUnknown), Warning at 0, with("2,2HMM", "3,2HXY");
    rare_unit: RareUnit, Warning at 0, with("2,2HMM", "3,2HYD");
    carriage_return: Reading(CarriageReturn), Warning at 0, with("A test ", "A test\r");
    directory_alignment: Reading(DirectoryAlignment), Warning at 3, with("      15", "15      ");
    directory_junk: Reading(DirectoryJunk), Warning at 1, lines(|it| it[4].replace_range(68..72, "junk"));
    status_blanks: Reading(StatusBlanks), Warning at 1, with("00000000D", "0 0 0 00D");
    line_count: Reading(LineCount), Warning at 3, with("1      15", "2      15");
    back_pointer: Reading(BackPointer), Warning at 1, lines(|it| it[11].replace_range(71..72, "9"));
    stray_line: Reading(StrayLine), Warning at 0,
        lines(|it| it.insert(15, format!("{:<65}{:7}P{:7}", "116,0.,0.,0.;", 1, 5)));
}
