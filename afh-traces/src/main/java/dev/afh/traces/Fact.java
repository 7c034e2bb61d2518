package dev.afh.traces;

/**
 * Something that only one format knows about a connection.
 *
 * @param key its name in JSON
 * @param value a number, text, or a list or map of those
 * @param text the value as people read it
 */
public record Fact(String key, Object value, String text) {}
