package dev.afh.link;

/** Why a link went down without either side asking for that. */
public enum DropCause {
  SUPERVISION_TIMEOUT,
  INSTANT_PASSED
}
