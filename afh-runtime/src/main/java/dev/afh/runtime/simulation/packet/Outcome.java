package dev.afh.runtime.simulation.packet;

/** One try, as the central sees it. */
public enum Outcome {
  ACKNOWLEDGED,
  /** An intact answer that does not acknowledge. */
  NAK,
  /** A corrupt answer. */
  CRC_ERROR,
  /** No answer. */
  TIMEOUT,
  /** The radio left for another link before the answer had ended. Such a try is not counted. */
  CUT
}
