package dev.afh.traces;

import java.time.Duration;
import java.util.Optional;

/**
 * What the user says about a trace.
 *
 * @param layout the format of a text log, made from its template
 * @param connection which connection to take; the longest otherwise
 * @param assumedInterval for a trace without timestamps
 */
public record TraceOptions(
    Optional<TraceFormat> layout, Optional<String> connection, Duration assumedInterval) {}
