/**
 * Patterns for the codes of currencies, locales and time zones. They are listed here, and not asked of `Intl`, so that a
 * seed gives the same values on every machine. Each list has the common codes, and those that programs get wrong.
 */

const anyOf = (words: string): string => words.trim().split(/\s+/).join("|");

/** JPY, KRW, CLP, ISK and VND have no decimals. BHD, JOD, KWD, OMR and TND have three. */
export const CURRENCIES = anyOf(`
  USD EUR GBP JPY CHF CAD AUD CNY INR BRL KRW KWD AED ARS BHD CLP COP CZK DKK EGP HKD HUF IDR ILS ISK JOD KES MAD MXN
  MYR NGN NOK NZD OMR PHP PKR PLN RON RUB SAR SEK SGD THB TND TRY TWD UAH VND XAF XOF ZAR`);

/** Some of these locales have their own digits, calendar, digit grouping or rules for upper and lower case. */
export const LOCALES = anyOf(`
  en de fr es ja tr ar he hi ko nl pl ru sv zh fil en-US en-GB en-IN de-DE de-CH fr-FR fr-CA es-ES es-MX es-419 it-IT
  pt-BR pt-PT nl-NL nb-NO sv-SE pl-PL cs-CZ uk-UA ru-RU el-GR tr-TR ar-EG ar-SA fa-IR he-IL hi-IN bn-BD th-TH vi-VN ja-JP
  ko-KR zh-CN zh-TW zh-Hant zh-Hans-CN sr-Latn-RS`);

/**
 * Some zones have offsets of 30 or 45 minutes, lie beside the date line, change their clocks at midnight, or have a
 * name of three parts.
 */
export const TIME_ZONES = anyOf(`
  UTC Europe/London Europe/Berlin Europe/Paris Europe/Dublin Europe/Moscow Europe/Istanbul America/New_York
  America/Chicago America/Denver America/Phoenix America/Los_Angeles America/Sao_Paulo America/Santiago America/Havana
  America/St_Johns America/Mexico_City America/Port-au-Prince America/Argentina/Buenos_Aires Asia/Tokyo Asia/Shanghai
  Asia/Singapore Asia/Kolkata Asia/Kathmandu Asia/Tehran Asia/Beirut Asia/Dubai Africa/Cairo Africa/Lagos
  Africa/Casablanca Africa/Johannesburg Australia/Sydney Australia/Adelaide Australia/Lord_Howe Pacific/Auckland
  Pacific/Chatham Pacific/Apia Pacific/Kiritimati Pacific/Honolulu Pacific/Pago_Pago Etc/GMT\\+12 Etc/GMT-14`);
