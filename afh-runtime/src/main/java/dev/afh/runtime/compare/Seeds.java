package dev.afh.runtime.compare;

/** The seeds of a policy's runs on a case, which count up from the first. */
public record Seeds(long first, int count) {}
