/** Text without the characters that XML forbids, or that would turn the text round them. */
export const legible = (text: string): string =>
  text.replace(/[^\P{Cc}\t\n]|[\p{Cs}\ufffe\uffff\u202a-\u202e\u2066-\u2069]/gu, "\ufffd");

/** Text that stays text in HTML and in SVG, also inside an attribute. */
export const escapeMarkup = (text: string): string =>
  legible(text).replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);
