package dev.afh.runtime.compare;

/** How a user can repeat an experiment: the command, and the text of the file that it names. */
public record Invocation(String command, String experimentText) {}
