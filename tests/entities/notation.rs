//! A short way to write records: the parameters as the standard lists them, with `'text` for a
//! string and `$name` for a pointer to a fresh helper entity. Directory fields follow a `|`.

use iges::{Directory, EntityId, Model, Param, Record};

const HELPERS: &[(&str, i32, i32, &str)] = &[
    ("arc", 100, 0, "0.,0.,0.,2.,0.,2.,0."),
    ("ball", 158, 0, "3.,0.,0.,0."),
    ("block", 150, 0, "1.,2.,3.,0.,0.,0.,1.,0.,0.,0.,0.,1."),
    ("boundary", 141, 0, "0,1,$patch,1,$arc,1,0"),
    ("brep", 186, 0, "$shell,1,0"),
    ("cartesian", 124, 10, "1.,0.,0.,0.,0.,1.,0.,0.,0.,0.,1.,0."),
    ("classes", 302, 5001, "1,2,1,2,2,2"),
    ("color", 314, 0, "10.,20.,30.,'slate"),
    ("component", 320, 0, "0,'gate,1,$line,1,'U1,0,1,$connect"),
    ("connect", 132, 0, "0.,0.,0.,0,1,1,'1,0,'in,0,1,1,0,0"),
    ("connect_node", 402, 11, "1,1,$point,7"),
    ("dashes", 304, 2, "2,1.,0.5,'2"),
    ("dimension", 216, 0, "$note,$leader,$leader,0,0"),
    ("edges", 504, 1, "2,$arc,$vertices,1,$vertices,1,$line,$vertices,1,$vertices,2"),
    ("element", 136, 0, "1,2,$node,$node,'BEAM|subscript=8"),
    ("face", 510, 1, "$patch,1,1,$loop"),
    ("figure", 308, 0, "0,'mark,1,$line"),
    ("flow", 402, 18, "2,1,1,1,1,1,1,1,1,@,$connect,$line,'net,$template,@"),
    ("font", 310, 0, "1,'plain,1,8,1,65,8,0,1,0,4,8"),
    ("leader", 214, 1, "1,1.,0.5,0.,0.,0.,5.,5."),
    ("line", 110, 0, "0.,0.,0.,1.,0.,0."),
    ("load", 406, 11, "7,12,1,1,7,1,0.,2.5"),
    ("loop", 508, 1, "1,0,$edges,1,1,0"),
    ("matrix", 124, 0, "1.,0.,0.,1.,0.,1.,0.,2.,0.,0.,1.,3."),
    ("node", 134, 0, "1.,2.,3.,0|subscript=7,transform=$cartesian"),
    ("note", 212, 0, "1,2,4.,2.,1,1.5,0.,0,0,0.,0.,0.,'10"),
    (
        "patch",
        128,
        0,
        "1,1,1,1,0,0,1,0,0,0.,0.,1.,1.,0.,0.,1.,1.,1.,1.,1.,1.,-9.,-9.,0.,9.,-9.,0.,-9.,9.,0.,9.,9.,0.,0.,1.,0.,1.",
    ),
    ("pipe", 402, 20, "1,1,1,1,1,1,1,1,@,$connect,$line,'pipe,$template,@"),
    ("plane", 108, 0, "1.,0.,0.,5.,0,0.,0.,0.,0."),
    ("point", 116, 0, "1.,2.,3.,0"),
    ("pointer", 214, 1, "3,1.,0.5,0.,0.,0.,1.,1.,2.,1.,3.,2."),
    ("schema", 322, 0, "'parts,1,2,1,1,1,2,2,2"),
    ("shell", 514, 1, "1,$face,1"),
    ("template", 312, 0, "1.,2.,1,1.5,0.,0,0,0.,0.,0."),
    ("tree", 180, 0, "3,-$block,-$ball,1"),
    ("trim", 142, 0, "0,$patch,$arc,$arc,3"),
    ("vertices", 502, 1, "2,0.,0.,0.,1.,0.,0."),
    ("view", 410, 0, "1,1.,0,0,0,0,0,0"),
    ("witness", 106, 40, "1,3,0.,0.,0.,0.,1.,0.,5."),
    ("x", 123, 0, "1.,0.,0."),
    ("z", 123, 0, "0.,0.,1."),
];

fn helper(model: &mut Model, name: &str) -> EntityId {
    let &(_, entity_type, form, text) = HELPERS.iter().find(|helper| helper.0 == name).expect(name);
    if !text.contains('@') {
        return add(model, entity_type, form, text);
    }
    // Open CASCADE wants each flow to list another, so these list themselves.
    let id = add(model, entity_type, form, "");
    let record = record(model, entity_type, form, &text.replace('@', &id.number().to_string()));
    model.set(iges::Ref::new(id), &record).unwrap();
    id
}

fn param(model: &mut Model, token: &str) -> Param {
    if let Some(text) = token.strip_prefix('\'') {
        Param::Text(text.into())
    } else if let Some(statement) = token.strip_prefix('!') {
        Param::Verbatim(statement.replace('~', ",").into())
    } else if let Some((sign, name)) = token.split_once('$') {
        Param::Integer(i64::from(helper(model, name).number()) * if sign == "-" { -1 } else { 1 })
    } else if token.is_empty() {
        Param::Empty
    } else {
        token
            .parse()
            .map(Param::Integer)
            .unwrap_or_else(|_| Param::Real(token.parse().expect(token)))
    }
}

/// The record, with its helpers added to `model`.
pub fn record(model: &mut Model, entity_type: i32, form: i32, text: &str) -> Record {
    let (params, fields) = text.split_once('|').unwrap_or((text, ""));
    let mut directory = Directory::new(entity_type, form);
    for field in fields.split_terminator(',') {
        match field.split_once('=').unwrap() {
            ("subscript", number) => directory.set_subscript(number.parse().unwrap()),
            ("transform", name) => directory.set_transform(Some(helper(model, &name[1..]))),
            ("structure", name) => directory.set_structure(Some(helper(model, &name[1..]))),
            other => panic!("{other:?} is no directory field"),
        }
    }
    Record {
        directory,
        params: params.split(',').map(|token| param(model, token)).collect(),
        ..Record::default()
    }
}

pub fn add(model: &mut Model, entity_type: i32, form: i32, text: &str) -> EntityId {
    let record = record(model, entity_type, form, text);
    model.add(&record).unwrap_or_else(|error| panic!("{entity_type}/{form}: {error}")).id()
}

/// The entity that the parameters stand for, after a trip through a file.
pub fn read<T: iges::IgesEntity + serde::de::DeserializeOwned>(
    entity_type: i32,
    form: i32,
    text: &str,
) -> iges::Result<T> {
    let mut model = Model::default();
    let id = add(&mut model, entity_type, form, text);
    iges::from_str::<Model>(&iges::to_string(&model)?)?.get(iges::Ref::new(id))
}
