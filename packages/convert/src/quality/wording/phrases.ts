// Phrases are lower-case patterns, a string for each language.

/** Matches a text that holds one of the phrases. */
export const anywhere = (...phrases: string[]) => new RegExp(phrases.join("|"));

/** Matches a text that is one of the phrases and nothing else. */
export const exactly = (...phrases: string[]) => new RegExp(`^(?:${phrases.join("|")})$`);
