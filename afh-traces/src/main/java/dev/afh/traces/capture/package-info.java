/** Binary captures: the pcap, pcapng, btsnoop and psd containers, and the HCI traffic in them. */
@NullMarked
package dev.afh.traces.capture;

import org.jspecify.annotations.NullMarked;
