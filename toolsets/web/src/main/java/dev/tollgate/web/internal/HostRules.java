package dev.tollgate.web.internal;

import dev.tollgate.ConfigException;
import dev.tollgate.internal.text.Texts;
import java.net.InetAddress;
import java.util.List;

/** Which hosts may be asked, and at which addresses. Looks nothing up. */
final class HostRules {
    private static final String WILD = "wildcard";

    /** @param wild whether the host's first label stands for {@code *} */
    private record Allowed(UrlAuthority authority, boolean wild) {
        boolean matches(String host, int port) {
            return (authority.port() < 0 || authority.port() == port)
                    && (wild
                            ? host.endsWith(authority.host().substring(WILD.length()))
                            : host.equals(authority.host()));
        }
    }

    private final List<Allowed> hosts;
    private final List<IpNetwork> networks;

    HostRules(List<String> hosts, List<String> networks) {
        this.hosts = hosts.stream().map(HostRules::allowed).toList();
        try {
            this.networks = networks.stream().map(IpNetwork::parse).toList();
        } catch (IllegalArgumentException e) {
            throw new ConfigException("allowed_networks", Texts.reason(e), e);
        }
    }

    boolean allowsHost(String host, int port) {
        return hosts.stream().anyMatch(allowed -> allowed.matches(host, port));
    }

    boolean allowsEveryHost() {
        return hosts.stream()
                .anyMatch(allowed -> allowed.wild && allowed.authority.host().equals(WILD));
    }

    /** A name alone never opens a private address, since its owner chooses where it points; but for localhost. */
    boolean allowsAddress(String host, int port, InetAddress address) {
        return PublicAddresses.isPublic(address)
                || networks.stream().anyMatch(network -> network.contains(address))
                || lists(address.getHostAddress(), port)
                || (host.equals("localhost") && address.isLoopbackAddress() && lists(host, port));
    }

    private boolean lists(String host, int port) {
        return hosts.stream().anyMatch(allowed -> !allowed.wild && allowed.matches(host, port));
    }

    private static Allowed allowed(String written) {
        String text = written.strip();
        boolean wild = text.matches("\\*([.:].+)?");
        String bracketed = text.contains(":") && IpNetwork.literal(text).isPresent() ? "[" + text + "]" : text;
        return UrlAuthority.parse(wild ? WILD + text.substring(1) : bracketed)
                .map(authority -> new Allowed(authority, wild))
                .orElseThrow(() -> new ConfigException(
                        "allowed_hosts",
                        "\"" + written
                                + "\" is not a host. Write one like example.com, \"*.example.com\" or 10.0.0.5:8080,"
                                + " with no scheme or path. Ranges go in allowed_networks."));
    }
}
