package dev.afh.traces;

import java.time.Duration;
import java.util.List;
import java.util.Map;

/**
 * A recording, and what it was read from.
 *
 * @param connection which of the file's connections it is; empty text where the file names none
 * @param eventsByConnection every connection of the file, the longest first
 * @param start of its first event, after that of the first connection that was taken with it
 * @param skippedLines the lines, blank ones aside, or the packets that could not be used
 */
public record Trace(
    String format,
    String connection,
    Map<String, Integer> eventsByConnection,
    Duration start,
    Recording recording,
    ConnectionNotes notes,
    long skippedLines,
    String sha256) {
  public List<Fact> facts() {
    return notes.facts();
  }
}
