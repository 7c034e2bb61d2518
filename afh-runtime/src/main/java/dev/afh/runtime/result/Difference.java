package dev.afh.runtime.result;

/** One policy's figure less another's, paired by seed, and whether it is beyond chance. */
public record Difference(Estimate estimate, boolean isReal) {}
