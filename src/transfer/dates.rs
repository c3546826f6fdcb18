//! Dates as databases, programs and spreadsheets write them. Without a zone, a time is in UTC.

use chrono::{DateTime, Datelike, NaiveDate, NaiveTime, TimeDelta, Utc};

const UNKNOWN: &str = "is not a date that we can read; write it like 2026-01-31T10:00:00Z";
const AMBIGUOUS: &str = "could be day/month or month/day; write it like 2026-01-31";
const PLAIN_DATES: [&str; 10] = [
    "%Y-%m-%d",
    "%Y/%m/%d",
    "%Y.%m.%d",
    "%d.%m.%Y",
    "%d %B %Y",
    "%d-%B-%Y",
    "%B %d, %Y",
    "%B %d %Y",
    "%A, %B %d, %Y",
    "%Y%m%d",
];
const DAY_OR_MONTH_FIRST: [&str; 4] = ["%d/%m/%Y", "%m/%d/%Y", "%d-%m-%Y", "%m-%d-%Y"];
const TIMES: [&str; 5] = ["%I:%M:%S %p", "%I:%M %p", "%H:%M:%S%.f", "%H:%M", "%H%M%S"];

pub fn parse(text: &str) -> Result<DateTime<Utc>, &'static str> {
    if let Ok(time) =
        DateTime::parse_from_rfc3339(text).or_else(|_| DateTime::parse_from_rfc2822(text))
    {
        return Ok(time.to_utc());
    }
    if let Some(time) =
        from_number(text).or_else(|| PLAIN_DATES.iter().find_map(|format| read(text, format)))
    {
        return Ok(time);
    }
    let mut readings = DAY_OR_MONTH_FIRST.iter().filter_map(|format| read(text, format));
    let first = readings.next().ok_or(UNKNOWN)?;
    if readings.all(|other| other == first) { Ok(first) } else { Err(AMBIGUOUS) }
}

/// A spreadsheet's days since 1899, or seconds, milliseconds or microseconds since 1970. Between
/// 1973 and 2100 these do not overlap.
fn from_number(text: &str) -> Option<DateTime<Utc>> {
    let number: f64 = text
        .parse()
        .ok()
        .filter(|_| text.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.'))?;
    let millis = match number {
        26_000.0..74_000.0 => (number - 25_569.0) * 86_400_000.0,
        1e8..4.2e9 => number * 1e3,
        1e11..4.2e12 => number,
        1e14..4.2e15 => number / 1e3,
        _ => return None,
    };
    DateTime::from_timestamp_millis(millis.round() as i64)
}

fn read(text: &str, date_format: &str) -> Option<DateTime<Utc>> {
    // A year of two digits would pass for the first century.
    let (date, rest) = NaiveDate::parse_and_remainder(text, date_format)
        .ok()
        .filter(|(date, _)| (1900..=9999).contains(&date.year()))?;
    let rest = rest.trim_start_matches([' ', 'T', ',']);
    let (time, zone) = TIMES
        .iter()
        .find_map(|format| NaiveTime::parse_and_remainder(rest, format).ok())
        .unwrap_or((NaiveTime::MIN, rest));
    date.and_time(time).and_utc().checked_sub_signed(offset(zone.trim())?)
}

fn offset(zone: &str) -> Option<TimeDelta> {
    if matches!(zone, "" | "Z" | "UTC" | "GMT") {
        return Some(TimeDelta::zero());
    }
    let moment =
        DateTime::parse_from_str(&format!("2000-01-01 00:00 {zone}"), "%Y-%m-%d %H:%M %#z").ok()?;
    Some(TimeDelta::seconds(moment.offset().local_minus_utc().into()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_of_one_moment_gives_that_moment() {
        let spellings = [
            "2026-01-31T18:00:00Z",
            "2026-01-31 19:00:00.000+01",
            "2026-01-31 18:00",
            "2026/01/31 18:00:00 UTC",
            "31.01.2026 18:00",
            "31/01/2026 18:00",
            "1/31/2026 6:00 PM",
            "31 Jan 2026 18:00",
            "January 31, 2026, 6:00:00 pm",
            "31-Jan-2026 18:00",
            "Sat, 31 Jan 2026 18:00:00 GMT",
            "20260131T180000Z",
            "1769882400",
            "1769882400000",
            "1769882400000000",
            "46053.75",
        ];
        for spelling in spellings {
            assert_eq!(
                parse(spelling).map(|time| time.timestamp()),
                Ok(1_769_882_400),
                "{spelling}"
            );
        }
    }

    #[test]
    fn a_date_that_could_be_two_is_refused() {
        assert_eq!(parse("01/02/2026"), Err(AMBIGUOUS));
        assert_eq!(parse("02/02/2026").map(|time| time.ordinal()), Ok(33));
        for unreadable in ["31/01/26", "yesterday", "2026-01-31 10:00 EST", "2026", "inf"] {
            assert_eq!(parse(unreadable), Err(UNKNOWN), "{unreadable}");
        }
    }
}
