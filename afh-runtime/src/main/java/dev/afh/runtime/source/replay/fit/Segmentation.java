package dev.afh.runtime.source.replay.fit;

import static java.util.Objects.requireNonNull;

import dev.afh.runtime.source.replay.fit.StatePath.Stay;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/**
 * Cuts a state's time where its losses change: short pieces are joined, the most alike first, until
 * neighbours clearly differ.
 */
final class Segmentation {
  private static final int PIECE_SAMPLES = 128;

  /** Low, as {@link StateMerger} can undo a false cut, and little can find a missed one. */
  private static final double MIN_EVIDENCE = 7;

  private Segmentation() {}

  private static final class Segment {
    private final TryCounts counts = new TryCounts();

    /** The index just after its last part. */
    private int end;

    private @Nullable Segment previous;
    private @Nullable Segment next;
    private boolean isJoined;
  }

  /** It is out of date once either segment has changed. */
  private record Cut(Segment before, Segment after, int end, double evidence) {
    boolean isCurrent() {
      return !before.isJoined && !after.isJoined && after.end == end;
    }
  }

  /** The path with each segment of each state as a state of its own. */
  static StatePath split(FirstTries samples, StatePath path) {
    List<Stay> stays = new ArrayList<>();
    int states = 0;
    for (int state = 0; state < path.states(); state++) {
      List<Stay> parts = partsOf(path, state);
      int part = 0;
      for (Segment segment = segment(samples, parts);
          segment != null;
          segment = segment.next, states++) {
        for (; part < segment.end; part++) {
          stays.add(new Stay(parts.get(part).from(), parts.get(part).to(), states));
        }
      }
    }
    stays.sort(Comparator.comparingInt(Stay::from));
    return StatePath.of(states, stays);
  }

  /** A state's stays, with the long ones cut into pieces. */
  private static List<Stay> partsOf(StatePath path, int state) {
    List<Stay> parts = new ArrayList<>();
    for (Stay stay : path.stays()) {
      for (int from = stay.from();
          stay.state() == state && from < stay.to();
          from += PIECE_SAMPLES) {
        parts.add(new Stay(from, Math.min(stay.to(), from + PIECE_SAMPLES), state));
      }
    }
    return parts;
  }

  /** Returns the first segment. */
  private static Segment segment(FirstTries samples, List<Stay> parts) {
    PriorityQueue<Cut> cuts = new PriorityQueue<>(Comparator.comparingDouble(Cut::evidence));
    Segment first = piece(samples, parts, 0);
    for (Segment last = first; last.end < parts.size(); last = requireNonNull(last.next)) {
      link(last, piece(samples, parts, last.end), cuts);
    }
    for (Cut cut = cuts.poll(); cut != null; cut = cuts.poll()) {
      if (cut.isCurrent()) {
        cut.before.counts.add(cut.after.counts);
        cut.before.end = cut.after.end;
        cut.after.isJoined = true;
        link(cut.before, cut.after.next, cuts);
        if (cut.before.previous != null) {
          link(cut.before.previous, cut.before, cuts);
        }
      }
    }
    return first;
  }

  private static Segment piece(FirstTries samples, List<Stay> parts, int start) {
    Segment piece = new Segment();
    piece.end = start;
    for (int length = 0; length < PIECE_SAMPLES && piece.end < parts.size(); piece.end++) {
      Stay part = parts.get(piece.end);
      samples.addTo(piece.counts, part.from(), part.to());
      length += part.length();
    }
    return piece;
  }

  private static void link(Segment before, @Nullable Segment after, PriorityQueue<Cut> cuts) {
    before.next = after;
    if (after != null) {
      after.previous = before;
      double evidence = Evidence.ofChange(before.counts, after.counts);
      if (evidence < MIN_EVIDENCE) {
        cuts.add(new Cut(before, after, after.end, evidence));
      }
    }
  }
}
