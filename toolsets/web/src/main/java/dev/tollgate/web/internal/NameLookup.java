package dev.tollgate.web.internal;

import java.net.InetAddress;
import java.net.UnknownHostException;

/** Finds a host name's addresses. */
@FunctionalInterface
public interface NameLookup {
    InetAddress[] addresses(String host) throws UnknownHostException;
}
