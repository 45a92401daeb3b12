//! A sample of every type and form. Each is given as the standard lists its parameters, so the
//! structs are held to something other than themselves.

use std::collections::BTreeSet;

use iges::{Entity, Model, Record, Ref};

use crate::notation::record;

const STRING: &str = "3,4.5,2.5,17,1.25,0.75,2,1,5.5,6.5,7.5,'abc";
const STYLE: &str = "-$font,1.25,0.75,2,1";
const AXES: &str = "0.6,0.8,0.,-0.8,0.6,0.";

/// `count` reals that differ from each other and from those of the other fields.
fn reals(count: usize) -> String {
    (0..count).map(|at| format!("{}.25", 100 + at)).collect::<Vec<_>>().join(",")
}

fn repeated(text: &str, count: usize) -> String {
    vec![text; count].join(",")
}

/// The values at one place, for each form of 146 and 148.
fn components(form: i32) -> usize {
    match form {
        0 => 2,
        1 | 2 | 10 | 11 | 13 | 14 | 16 => 1,
        4 | 23..=28 => 6,
        29..=34 => 9,
        _ => 3,
    }
}

#[rustfmt::skip]
fn parameters(entity_type: i32, form: i32) -> Option<String> {
    let fixed = match (entity_type, form) {
        (0, 0) => "110,1.5,'stale",
        (100, 0) => "0.5,1.5,2.5,4.5,6.5,-2.5,5.5|transform=$matrix",
        (102, 0) => "3,$point,$line,$arc",
        (104, 0 | 1) => "4.,0.,9.,0.,0.,-36.,0.5,3.,0.,0.,2.",
        (104, 2) => "9.,0.,-16.,0.,0.,-144.,0.5,4.,0.,5.,2.25",
        (104, 3) => "1.,0.,0.,0.,-2.,0.,0.5,3.,4.5,4.,8.",
        (106, 1 | 11 | 20 | 21 | 31..=38) => "1,2,0.5,1.5,2.5,3.5,4.5",
        (106, 2 | 12) => "2,2,1.5,2.5,3.5,4.5,5.5,6.5",
        (106, 3 | 13) => return Some(format!("3,2,{}", reals(12))),
        (106, 40) => "1,3,0.5,1.5,2.5,3.5,4.5,5.5,6.5",
        (106, 63) => "1,4,0.5,1.5,2.5,3.5,4.5,5.5,9.5,1.5,2.5",
        (108, 0) => "1.5,2.5,3.5,4.5,0,5.5,6.5,7.5,8.5",
        (108, -1 | 1) => "1.5,2.5,3.5,4.5,$arc,5.5,6.5,7.5,8.5",
        (110, 0..=2) => "1.5,2.5,3.5,4.5,5.5,6.5",
        (112, 0) => return Some(format!("4,1,3,2,0.5,1.5,2.5,{}", reals(36))),
        (114, 0) => return Some(format!("3,0,1,2,0.5,1.5,2.5,3.5,4.5,{},{}", reals(96), repeated("0.", 48 * 4))),
        (116, 0) => "1.5,2.5,3.5,$figure",
        (118, 0 | 1) => "$line,$arc,1,0",
        (120, 0) => "$line,$arc,0.5,1.5",
        (122, 0) => "$arc,1.5,2.5,3.5",
        (123, 0) => "1.5,2.5,3.5",
        (124, 0 | 11 | 12) => "0.36,0.48,-0.8,1.5,-0.8,0.6,0.,2.5,0.48,0.64,0.6,3.5",
        (124, 1) => "0.36,0.48,-0.8,1.5,-0.8,0.6,0.,2.5,-0.48,-0.64,-0.6,3.5",
        (124, 10) => "1.,0.,0.,1.5,0.,1.,0.,2.5,0.,0.,1.,3.5",
        (125, 0) => "1.5,2.5,3.5,4.5,0.5,$arc",
        (125, 1) => "1.5,2.5,3.5,0.,0.,0",
        (125, 3) => "1.5,2.5,4.5,3.5,0.,0",
        (125, 2 | 4) => "1.5,2.5,4.5,3.5,0.5,0",
        (126, 0..=5) => return Some(format!("2,1,1,0,0,1,0.1,0.2,0.3,0.4,0.5,1.5,2.5,3.5,{},0.25,0.35,0.,0.6,0.8", reals(9))),
        (128, 0..=9) => return Some(format!("2,1,2,1,0,1,0,1,0,0.1,0.2,0.3,0.4,0.5,0.6,1.1,1.2,1.3,1.4,1.5,2.5,3.5,4.5,5.5,6.5,{},0.32,0.38,1.22,1.28", reals(18))),
        (130, 0) => "$arc,3,$line,2,1,1.5,2.5,3.5,4.5,0.,0.6,0.8,0.25,0.75",
        (132, 0) => "1.5,2.5,3.5,$arc,101,2,'A7,$template,'clock,$template,44,28,1,$component",
        (134, 0) => "1.5,2.5,3.5,$cartesian|subscript=7,transform=$cartesian",
        (136, 0) => "2,3,$node,$node,$node,'LTRIA|subscript=8",
        (138, 0) => return Some(format!("2,$note,$note,1,7,$node,{}", reals(12))),
        (140, 0) => "0.,0.6,0.8,1.5,$patch",
        (141, 0) => "1,2,$patch,2,$line,1,1,$line,$arc,2,2,$line,$arc",
        (142, 0) => "1,$patch,$arc,$line,2",
        (143, 0) => "0,$patch,2,$boundary,$boundary",
        (144, 0) => "$patch,1,2,$trim,$trim,$trim",
        (146, 0..=34) => return Some(format!("$note,4,0.5,{},1,7,$node,{}|subscript=5", components(form), reals(components(form)))),
        (148, 0..=34) => {
            let count = components(form);
            return Some(format!("$note,4,0.5,{count},3,1,8,$element,1,2,4,3,11,12,13,{},{}|subscript=5", 6 * count, reals(6 * count)));
        }
        (150 | 168, 0) => return Some(format!("3.5,2.5,1.5,4.5,5.5,6.5,{AXES}")),
        (152, 0) => return Some(format!("3.5,2.5,1.5,0.5,4.5,5.5,6.5,{AXES}")),
        (154 | 160, 0) => "2.5,1.5,3.5,4.5,5.5,0.,0.6,0.8",
        (156, 0) => "6.5,2.5,1.5,3.5,4.5,5.5,0.,0.6,0.8",
        (158, 0) => "1.5,2.5,3.5,4.5",
        (162, 0 | 1) => "$arc,0.25,1.5,2.5,3.5,0.,0.6,0.8",
        (164, 0) => "$arc,1.5,0.,0.6,0.8",
        (180, 0) => "5,-$block,-$ball,3,-$tree,2",
        (180, 1) => "3,-$brep,-$ball,1",
        (182, 0) => "$tree,1.5,2.5,3.5",
        (184, 0) => "2,$block,$ball,$matrix,0",
        (184, 1) => "2,$brep,$ball,0,$matrix",
        (186, 0) => "$shell,1,1,$shell,0",
        (190, 0) => "$point,$z",
        (190, 1) => "$point,$z,$x",
        (192, 0) => "$point,$z,1.5",
        (192, 1) => "$point,$z,1.5,$x",
        (194, 0) => "$point,$z,1.5,30.",
        (194, 1) => "$point,$z,1.5,30.,$x",
        (196, 0) => "$point,1.5",
        (196, 1) => "$point,1.5,$z,$x",
        (198, 0) => "$point,$z,2.5,1.5",
        (198, 1) => "$point,$z,2.5,1.5,$x",
        (202, 0) => "$note,$witness,$witness,1.5,2.5,3.5,$leader,$leader",
        (204, 0) => "$note,$arc,$line,$leader,$leader,$witness,$witness",
        (206, 0) => "$note,$leader,$leader,1.5,2.5",
        (208, 0) => "1.5,2.5,3.5,0.5,$note,2,$leader,$leader",
        (210, 0) => "$note,2,$leader,$leader",
        (212, 0..=8 | 100..=102 | 105) => return Some(format!("12,{}", repeated(STRING, 12))),
        (213, 0) => "11.5,12.5,3,13.5,14.5,15.5,0.25,16.5,17.5,18.5,19.5,1,1,20.5,21.5,22.5,23.5,18,0.5,'NL,3,4.5,2.5,1001,1.25,0.75,2,0,5.5,6.5,7.5,'abc",
        (214, 4) => "2,0.,0.,0.5,3.5,4.5,5.5,6.5,7.5,8.5",
        (214, 5 | 6 | 12) => "2,1.5,1.5,0.5,3.5,4.5,5.5,6.5,7.5,8.5",
        (214, 1..=11) => "2,1.5,2.5,0.5,3.5,4.5,5.5,6.5,7.5,8.5",
        (216, 0..=2) => "$note,$leader,$leader,$witness,$witness",
        (218, 0) => "$note,$witness",
        (218, 1) => "$note,$witness,$leader",
        (220, 0) => "$note,$pointer,$arc",
        (222, 0) => "$note,$leader,1.5,2.5",
        (222, 1) => "$note,$leader,1.5,2.5,$leader",
        (228, 0..=3 | 5001) => "$note,2,$line,$arc,1,$leader",
        (230, 0 | 1) => "$arc,3,1.5,2.5,3.5,4.5,0.5,2,$arc,$arc",
        (302, 5001) => "2,1,2,3,1,2,3,2,1,1,2",
        (304, 1) => "1,$figure,1.5,2.5",
        (304, 2) => "3,1.5,2.5,3.5,'5",
        (306, 0) => "!MACRO~621~X~Y,!LET Z=3Ha;b,!ENDM",
        (308, 0) => "0,'bolt,2,$line,$arc",
        (310, 0) => "21,'fancy,-$font,9,1,66,7,1,2,1,3,4,0,5,6",
        (312, 0 | 1) => return Some(format!("1.5,2.5,{STYLE},3.5,4.5,5.5")),
        (314, 0) => "10.5,20.5,90.5,'navy",
        (316, 0) => "2,'LENGTH,'FT,1.5,'MASS,'KG,2.5",
        (320, 0) => "0,'gate,2,$line,$arc,1,'U2,$template,2,$connect,$connect",
        (322, 0) => "'parts,1,2,11,1,3,12,2,4",
        (322, 1) => "'parts,1,5,11,1,2,21,22,12,2,1,1.5,13,3,1,'steel,14,4,1,$line,15,6,1,1",
        (322, 2) => "'parts,1,2,11,1,2,21,$template,22,$template,12,3,1,'steel,$template",
        (402, 1 | 7 | 14 | 15) => "2,$line,$arc",
        (402, 2 | 12) => "2,'first,$line,'second,$figure",
        (402, 3) => "2,0,$view,$view",
        (402, 4) => "2,0,$view,2,0,5,3,$view,0,$dashes,-$color,4",
        (402, 5) => "1,$view,1.5,2.5,3.5,$leader,4,$line",
        (402, 6) => "1,2,$view,$line,$arc",
        (402, 8) => "2,1,3,1,'a,'b,$connect_node,$line,$line,$line,$arc",
        (402, 9) => "1,2,$plane,$line,$arc",
        (402, 10) => return Some(format!("2,1,$point,$point,1.5,2.5,{STYLE}")),
        (402, 11) => "2,3,$point,$point,7,1.5,'pin",
        (402, 13) => "1,2,$dimension,$line,$arc",
        (402, 16) => "1,2,$matrix,$line,$arc",
        (402, 18) => "2,1,2,3,4,1,2,1,2,$flow,$connect,$connect,$line,$line,$arc,'a,'b,'c,'d,$template,$flow,$flow",
        (402, 19) => "2,$view,0.5,1,3,2,4,$view,1.5,0,-$color,-$dashes,5",
        // Open CASCADE fails unless five of these lists are equally long.
        (402, 20) => "1,2,2,2,2,1,2,2,$pipe,$pipe,$connect,$connect,$line,$arc,'a,'b,$template,$pipe,$pipe",
        (402, 21) => "1,2,$dimension,4,0.5,$line,2,1.5,2.5,3.5,$arc,3,4.5,5.5,6.5",
        (402, 5001) => "1,5,1.5|structure=$classes",
        (404, 0) => "2,$view,1.5,2.5,$view,3.5,4.5,1,$note",
        (404, 1) => "2,$view,1.5,2.5,0.25,$view,3.5,4.5,0.75,1,$note",
        (406, 1) => "2,5,7",
        (406, 2) => "3,0,1,2",
        (406, 3) => "2,5,'solder",
        (406, 4) => "2,5,7",
        (406, 5) => "5,1.5,1,2,0,2.5",
        (406, 6) => "5,2.5,1.5,1,3,4",
        (406, 7 | 8 | 15) => "1,'R12",
        (406, 9) => "4,'a,'b,'c,'d",
        (406, 10) => "6,1,0,0,1,1,0",
        (406, 11) => return Some(format!("18,5,1,2,1,7,2,3,1.5,2.5,3.5,4.5,5.5,{}", reals(6))),
        (406, 12 | 14) => "2,'a,'b",
        (406, 13) => "3,1.5,'AWG,'ASTM",
        (406, 16) => "2,1.5,2.5",
        (406, 17) => "2,4,'FT",
        (406, 18) => "1,12.5",
        (406, 19) => "1,12",
        (406, 20 | 21) => "1,1",
        (406, 22) => "9,1,0,1,1.5,2.5,3.5,4.5,5,6",
        (406, 23) => "2,3,'cell",
        (406, 24) => "9,2,11,'top,1,'Signal_T,12,'bottom,4,'Signal_B",
        (406, 25) => "5,'art,3,11,12,13",
        (406, 26) => "3,2.5,1.5,4",
        (406, 27) => "14,'data,6,0,,1,7,2,1.5,3,'text,4,$line,6,1",
        (406, 28) => "6,3,2,1001,'mm,1,4",
        (406, 29) => "8,1,5,3,1.5,2.5,0,2,4",
        (406, 30) => "14,1,3,1002,'REF,0,1.25,1,2,0,1,2.5,2,4,5,6,1,7,8",
        (406, 31) => return Some(format!("8,{}", reals(8))),
        (406, 32) => "3,'approver,'works,'20240102.030405",
        (406, 33) => "2,3,'B",
        (406, 34 | 35) => "7,2,1,3,4,2,5,6",
        (406, 36) => "2,1,0",
        (406, 5001) => "3,7,1.5,'own",
        (408, 0) => "$figure,1.5,2.5,3.5,4.5|transform=$matrix",
        (410, 0) => "3,1.5,$plane,$plane,$plane,$plane,$plane,$plane",
        (410, 1) => return Some(format!("4,1.5,{},2,2.5,3.5", reals(17))),
        (412, 0) => "$figure,1.5,2.5,3.5,4.5,3,4,5.5,6.5,0.5,2,1,7,9",
        (414, 0) => "$figure,8,1.5,2.5,3.5,4.5,0.25,0.75,2,1,3,5",
        (416, 0 | 2 | 4) => "'other.igs,'bolt",
        (416, 1 | 3) => "'other",
        (418, 0) => "2,1,$node,$load,$load",
        (420, 0) => "$component,1.5,2.5,3.5,4.5,5.5,6.5,2,'U3,$template,1,$connect",
        (422, 0) => "7,1.5,2.5|structure=$schema",
        (422, 1) => "2,7,1.5,2.5,8,3.5,4.5|structure=$schema",
        (430, 0) => "$block|transform=$matrix",
        (430, 1) => "$brep|transform=$matrix",
        (502, 1) => "2,1.5,2.5,3.5,4.5,5.5,6.5",
        (504, 1) => "2,$line,$vertices,1,$vertices,2,$arc,$vertices,2,$vertices,1",
        (508, 0 | 1) => "2,0,$edges,2,1,2,0,$line,1,$arc,1,$vertices,1,0,0",
        (510, 1) => "$patch,2,1,$loop,$loop",
        (514, 1 | 2) => "2,$face,1,$face,0",
        _ => return None,
    };
    Some(fixed.to_owned())
}

pub struct Sample {
    pub pair: (i32, i32),
    /// The helpers and, last, the entity as its struct wrote it.
    pub model: Model,
    pub id: Ref<Entity>,
    pub entity: Entity,
    pub expected: Record,
}

/// The pairs that may have a struct. The first of the forms from 5001 stands for them all. The
/// standard's types end at 514, and a later one counts if it has a struct for form 0.
fn pairs() -> impl Iterator<Item = (i32, i32)> {
    let later_types = (515..=9999).filter(|&entity_type| Entity::title(entity_type, 0).is_some());
    let with_forms = |entity_type| (-1..=110).chain([5001]).map(move |form| (entity_type, form));
    (0..=514).chain(later_types).flat_map(with_forms)
}

pub fn samples() -> Vec<Sample> {
    let sample = |pair @ (entity_type, form): (i32, i32)| {
        let mut model = Model::default();
        let expected = record(&mut model, entity_type, form, &parameters(entity_type, form)?);
        let entity: Entity =
            expected.to_entity().unwrap_or_else(|error| panic!("{pair:?}: {error}"));
        let id = model.add(&entity).unwrap_or_else(|error| panic!("{pair:?}: {error}"));
        Some(Sample { pair, model, id, entity, expected })
    };
    pairs().filter_map(sample).collect()
}

#[test]
fn the_samples_are_exactly_the_pairs_that_have_a_struct() {
    let sampled: BTreeSet<_> =
        pairs().filter(|&(entity_type, form)| parameters(entity_type, form).is_some()).collect();
    let typed = pairs().filter(|&(entity_type, form)| {
        Entity::title(entity_type, form).is_some() && (entity_type != 0 || form == 0)
    });
    assert_eq!(sampled, typed.collect());
    assert_eq!(sampled.iter().filter(|(_, form)| *form != 5001).count(), 310);
    assert_eq!(
        sampled.iter().map(|(entity_type, _)| entity_type).collect::<BTreeSet<_>>().len(),
        89
    );
}

#[test]
fn each_pair_is_written_as_the_standard_lists_it_and_read_back() {
    for Sample { pair, model, id, entity, expected } in samples() {
        assert!(!matches!(entity, Entity::Raw(_)), "{pair:?}");
        let text = iges::to_string(&model).unwrap();
        let back: Model = iges::ReadOptions::new()
            .strict(true)
            .from_str(&text)
            .unwrap_or_else(|error| panic!("{pair:?}: {error}"));
        let written: Record = back.get(id.cast()).unwrap();
        assert_eq!((written.directory.entity_type(), written.directory.form()), pair);
        assert_eq!(written.params, expected.params, "{pair:?}");
        let fields = |record: &Record| {
            (
                record.directory.transform(),
                record.directory.structure(),
                record.directory.subscript(),
            )
        };
        assert_eq!(fields(&written), fields(&expected), "{pair:?}");
        assert_eq!(back.get(id).unwrap(), entity, "{pair:?}");
    }
}

#[test]
fn each_pair_comes_back_from_json_by_its_named_fields() {
    for Sample { pair, model, .. } in samples() {
        let json = serde_json::to_value(&model).unwrap();
        let last = json["entities"].as_array().unwrap().last().unwrap();
        assert!(last["entity"].is_object() && last["params"].is_null(), "{pair:?}: {last}");
        assert_eq!(serde_json::from_value::<Model>(json).unwrap(), model, "{pair:?}");
    }
}

#[test]
fn a_model_has_a_form_in_binary_formats_too() {
    for Sample { pair, model, .. } in samples() {
        let bytes = postcard::to_allocvec(&model).unwrap();
        assert_eq!(postcard::from_bytes::<Model>(&bytes).unwrap(), model, "{pair:?}");
    }
}
