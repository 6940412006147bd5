//! The canonical form of a value: read it, resolve what is open, and write it.

use super::{
    Assumptions, DateOrder, Moment, StoredForm, ValueError, ValueFormat, ValueRules,
    assumptions::{no_offset, offset_in},
    decimal,
    error::{Reading, unless_lost},
    rules::is_uuid,
    spelling::{self, ParsedMoment},
};

impl ValueRules {
    /// `general` holds where the rules assume nothing of their own.
    pub fn canonical(&self, text: &str, general: &Assumptions) -> Reading {
        match self.format {
            ValueFormat::Decimal => decimal::canonical(
                text,
                self.assumptions.separator.or(general.separator),
                self.places,
            ),
            ValueFormat::Uuid if is_uuid(text.trim()) => Ok(text.trim().to_ascii_lowercase()),
            ValueFormat::Uuid => Err(ValueError::NO_SUCH_VALUE),
            _ => canonical_moment(text.trim(), self, general),
        }
    }
}

fn canonical_moment(text: &str, rules: &ValueRules, general: &Assumptions) -> Reading {
    let mut assumed = rules.assumptions.or(general);
    let known = match rules.moment(text) {
        // What is stored already is in the schema's zone, whatever the user assumes.
        Some(valid) => {
            assumed.timezone = rules.assumptions.timezone.clone();
            Some(valid)
        }
        None if rules.stored_as.is_some() => nearly_stored(text, rules, &assumed)?
            .or_else(|| Moment::from_rfc_3339(text, rules.format)),
        None => None,
    };
    let (mut moment, mut lost) = match known {
        Some(moment) => (moment, None),
        None => {
            if rules.stored_as.as_ref().is_some_and(StoredForm::is_number)
                && text.len() != 8
                && text.parse::<f64>().is_ok()
            {
                return Err(ValueError::because(
                    "write a whole count in the unit of `storedAs`, without a point, for a moment up to the year 9999",
                ));
            }
            fit_to_format(read(text, rules, assumed.date_order)?, rules.format, &assumed)?
        }
    };
    if rules.in_utc && moment.offset.is_some_and(|offset| offset.minutes() != 0) {
        moment = moment.at_offset(0).unwrap_or(moment);
        if !rules.format.has_date() {
            moment.date = Moment::default().date;
        }
    }
    if let Some(places) = rules.places.filter(|places| *places < moment.fraction.len()) {
        moment.fraction = moment.fraction[..places].trim_end_matches('0').to_owned();
        lost = Some("digits beyond its precision");
    }
    let text = match &rules.stored_as {
        Some(form) => form.write(&moment, rules.format, &assumed)?,
        None => moment.write(rules.format, rules.places),
    };
    unless_lost(text, lost)
}

/// The moment of a text that is nearly in the stored form, unless an option reads it otherwise.
fn nearly_stored(
    text: &str,
    rules: &ValueRules,
    assumed: &Assumptions,
) -> Result<Option<Moment>, ValueError> {
    let stored = rules.stored_as.as_ref().and_then(|form| form.read(text, rules.format, assumed));
    let Some(stored) = stored else { return Ok(None) };
    let by_order =
        rules.assumptions.date_order.and_then(|order| spelling::read(text, Some(order)).ok());
    let by_patterns = rules.input_formats.iter().filter_map(|pattern| pattern.read(text));
    for other in by_patterns.chain(by_order) {
        if other.has_date && other.moment.date != stored.date {
            return Err(ValueError::Ambiguous {
                readings: [stored, other.moment].map(|moment| moment.write(rules.format, None)),
                way_out: "`inputFormats` and `dateOrder` so that they agree with `storedAs`",
            });
        }
    }
    Ok(Some(stored))
}

/// The schema's own patterns come first, since they may resolve what is otherwise open.
fn read(
    text: &str,
    rules: &ValueRules,
    order: Option<DateOrder>,
) -> Result<ParsedMoment, ValueError> {
    let mut readings = rules.input_formats.iter().filter_map(|pattern| pattern.read(text));
    let Some(first) = readings.next() else {
        if rules.format.has_date() && text.len() == 6 && text.bytes().all(|b| b.is_ascii_digit()) {
            return Err(ValueError::because(
                "six digits name no century; write the year with four, or give a pattern in `inputFormats`",
            ));
        }
        return spelling::read(text, order);
    };
    match readings.find(|other| *other != first) {
        Some(other) => Err(ValueError::Ambiguous {
            readings: [first, other].map(|parsed| parsed.moment.write(rules.format, None)),
            way_out: "`inputFormats` so that only one pattern reads it",
        }),
        None => Ok(first),
    }
}

/// Gives the moment exactly the parts of the format, and tells what that dropped.
fn fit_to_format(
    parsed: ParsedMoment,
    format: ValueFormat,
    assumed: &Assumptions,
) -> Result<(Moment, Option<&'static str>), ValueError> {
    let ParsedMoment { mut moment, has_date, has_time, other_date } = parsed;
    if format.has_date() && !has_date {
        return Err(ValueError::because("it has no date"));
    }
    if format.has_time() && !has_time {
        return Err(ValueError::because("it has no time of day"));
    }
    let mut lost = None;
    if !format.has_offset() && moment.offset.take().is_some() {
        lost = Some("its offset");
    }
    if !format.has_time() && has_time {
        (moment, lost) =
            (Moment { date: moment.date, ..Moment::default() }, Some("its time of day"));
    }
    if !format.has_date() && has_date {
        (moment.date, lost) = (Moment::default().date, Some("its date"));
    } else if let Some(date) = other_date {
        return Err(ValueError::Ambiguous {
            readings: [moment.write(format, None), Moment { date, ..moment }.write(format, None)],
            way_out: "`dateOrder` in the schema, or `--date-order`, to dmy or mdy",
        });
    }
    if format.has_offset() && moment.offset.is_none() {
        let zone = assumed.timezone.as_ref().ok_or_else(|| no_offset(&moment, format))?;
        moment.offset = Some(offset_in(&zone.0, &moment, format)?);
    }
    if !moment.has_possible_second() {
        return Err(ValueError::because("a leap second comes only at the end of a day in UTC"));
    }
    Ok((moment, lost))
}
