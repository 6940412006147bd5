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
        let text = text.trim();
        match self.format {
            ValueFormat::Decimal => decimal::canonical(
                text,
                self.assumptions.separator.or(general.separator),
                self.places,
            ),
            ValueFormat::Uuid if is_uuid(text) => Ok(text.to_ascii_lowercase()),
            ValueFormat::Uuid => Err(ValueError::NO_SUCH_VALUE),
            _ => canonical_moment(text, self, general),
        }
    }
}

fn canonical_moment(text: &str, rules: &ValueRules, general: &Assumptions) -> Reading {
    let stored =
        rules.stored_as.as_ref().and_then(|form| form.read(text, rules.format, &rules.assumptions));
    let (mut moment, mut lost) = match stored.or_else(|| Moment::from_rfc_3339(text, rules.format))
    {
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
            let assumed = rules.assumptions.or(general);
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
        Some(form) => form.write(&moment, rules.format, &rules.assumptions)?,
        None => moment.write(rules.format, rules.places),
    };
    unless_lost(text, lost)
}

/// The schema's own patterns come first, since they may resolve what is otherwise open.
fn read(
    text: &str,
    rules: &ValueRules,
    order: Option<DateOrder>,
) -> Result<ParsedMoment, ValueError> {
    let mut readings = rules.input_formats.iter().filter_map(|pattern| pattern.read(text));
    let Some(first) = readings.next() else { return spelling::read(text, order) };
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
