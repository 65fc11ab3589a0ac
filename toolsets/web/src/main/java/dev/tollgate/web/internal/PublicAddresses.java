package dev.tollgate.web.internal;

import dev.tollgate.internal.text.Resources;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.Arrays;
import java.util.List;

/** Tells the addresses of the public internet from all others. */
final class PublicAddresses {
    private static final IpNetwork GLOBAL_IPV6 = IpNetwork.parse("2000::/3");
    private static final IpNetwork NAT64 = IpNetwork.parse("64:ff9b::/96");
    private static final IpNetwork SIX_TO_FOUR = IpNetwork.parse("2002::/16");
    private static final List<IpNetwork> SPECIAL = Resources.text(PublicAddresses.class, "special-networks.txt")
            .lines()
            .map(line -> line.replaceFirst("#.*", ""))
            .filter(line -> !line.isBlank())
            .map(IpNetwork::parse)
            .toList();

    private PublicAddresses() {}

    /** An IPv6 address that a gateway turns into an IPv4 one is judged as that. */
    static boolean isPublic(InetAddress address) {
        if (NAT64.contains(address)) {
            return isPublic(embedded(address, 12));
        }
        if (SIX_TO_FOUR.contains(address)) {
            return isPublic(embedded(address, 2));
        }
        return (address instanceof Inet4Address || GLOBAL_IPV6.contains(address))
                && SPECIAL.stream().noneMatch(network -> network.contains(address));
    }

    private static InetAddress embedded(InetAddress address, int from) {
        try {
            return InetAddress.getByAddress(Arrays.copyOfRange(address.getAddress(), from, from + 4));
        } catch (UnknownHostException e) {
            throw new IllegalStateException(e);
        }
    }
}
