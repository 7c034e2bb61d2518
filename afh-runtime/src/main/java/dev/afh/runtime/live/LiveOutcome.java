package dev.afh.runtime.live;

import dev.afh.runtime.result.Results;
import java.util.List;
import java.util.Optional;

/**
 * How a live run ended.
 *
 * @param results empty if no link ever reported
 * @param errors why it ended early, or left something undone
 */
public record LiveOutcome(Optional<Results> results, List<String> errors) {}
