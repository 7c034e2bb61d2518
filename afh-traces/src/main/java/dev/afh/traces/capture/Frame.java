package dev.afh.traces.capture;

import dev.afh.firmware.hci.Fields;

/**
 * One captured packet.
 *
 * @param source which of the file's interfaces or adapters captured it
 * @param linkType what it holds, as pcap numbers that
 */
record Frame(int source, int linkType, long timeMicros, Fields bytes) {}
