package dev.afh.runtime.trace;

/**
 * A recording, and what it was read from.
 *
 * @param connection which of the file's connections it is; empty text where the file names none
 * @param skippedLines the lines, blank ones aside, that gave no event
 */
public record Trace(
    String format, String connection, Recording recording, long skippedLines, String sha256) {}
