package dev.afh.firmware;

/** What a board's host or a proxy has to say to its user, apart from the links' events. */
public sealed interface BoardMessage {
  /** The board has answered. */
  record Ready(boolean isVirtual, boolean queuesMaps, String description) implements BoardMessage {}

  /** Something has gone wrong, and the run goes on. */
  record Warning(String message) implements BoardMessage {}

  /** Something has happened as it should. */
  record Note(String message) implements BoardMessage {}

  /** The board has been given up. Nothing follows. */
  record Failed(String message) implements BoardMessage {}
}
