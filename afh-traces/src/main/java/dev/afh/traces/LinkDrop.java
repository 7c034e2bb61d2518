package dev.afh.traces;

import dev.afh.link.DropCause;
import java.time.Duration;

/**
 * A disconnection in a recording.
 *
 * @param row the last event before it
 * @param delay from that event until the link was given up; zero if that is unknown
 */
public record LinkDrop(int row, Duration delay, DropCause cause) {}
