package dev.tollgate.web.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tollgate.ConfigException;
import dev.tollgate.web.WebToolset;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Pure functions only: nothing here looks up a name or opens a connection. */
class AddressRulesTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "0.0.0.0",
                "0.1.2.3",
                "10.0.0.1",
                "100.64.0.0",
                "100.127.255.255",
                "127.255.0.1",
                "169.254.1.1",
                "172.16.0.0",
                "172.31.255.255",
                "192.0.0.8",
                "192.168.1.1",
                "198.19.0.1",
                "224.0.0.1",
                "255.255.255.255",
                "::",
                "::1",
                "::10.0.0.1",
                "::ffff:10.0.0.1",
                "::ffff:7f00:1",
                "::ffff:0:a00:1",
                "64:ff9b::10.0.0.1",
                "64:ff9b:1::1",
                "2002:c0a8:101::1",
                "2001:0:1::1",
                "2001:db8::1",
                "fc00::1",
                "fd00::1",
                "fe80::1",
                "fec0::1",
                "ff02::1"
            })
    void specialAddressIsNotPublic(String text) {
        assertThat(PublicAddresses.isPublic(address(text))).isFalse();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "11.0.0.0",
                "100.63.255.255",
                "100.128.0.0",
                "172.15.255.255",
                "172.32.0.0",
                "223.255.255.255",
                "2600::1",
                "::ffff:11.0.0.1",
                "64:ff9b::11.0.0.1",
                "2002:b00:1::1"
            })
    void neighbouringAddressIsPublic(String text) {
        assertThat(PublicAddresses.isPublic(address(text))).isTrue();
    }

    @Property(seed = "1", tries = 500)
    void wrappingAnAddressInIpv6NeverMakesItPublic(@ForAll int bits) throws UnknownHostException {
        InetAddress plain =
                InetAddress.getByAddress(ByteBuffer.allocate(4).putInt(bits).array());
        byte[] mapped = ByteBuffer.allocate(16)
                .putShort(10, (short) -1)
                .putInt(12, bits)
                .array();
        byte[] sixToFour =
                ByteBuffer.allocate(16).putShort((short) 0x2002).putInt(bits).array();
        assertThat(PublicAddresses.isPublic(Inet6Address.getByAddress(null, mapped, 0)))
                .isFalse();
        assertThat(PublicAddresses.isPublic(InetAddress.getByAddress(sixToFour)))
                .isEqualTo(PublicAddresses.isPublic(address("64:ff9b::" + plain.getHostAddress())))
                .isEqualTo(PublicAddresses.isPublic(plain));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "http://2130706433/",
                "http://0x7f000001/",
                "http://0177.0.0.1/",
                "http://127.1/",
                "http://0/",
                "http://1.2.3.4.5/",
                "http://127.0.0.01/",
                "http://%31.0.0.1/",
                "http://[fe80::1%25eth0]/",
                "http://[a.test]/",
                "http://::1/",
                "http://a.test@b.test/",
                "http://a.test\\.b.test/",
                "http://a.test\r\nX: y/",
                "http://a.test:0/",
                "http://a.test:65536/",
                "http://a..test/",
                "http://a.test／b/",
                "http:///a",
                "file:///a",
                "ftp://a.test/",
                "a.test"
            })
    void oddSpellingIsRefused(String url) {
        assertThatThrownBy(() -> Url.parse(url)).isInstanceOf(IllegalArgumentException.class);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            HTTPS://Bücher.TEST./é b?q=[1]%#top | https://xn--bcher-kva.test/%C3%A9%20b?q=%5B1%5D%25
            http://１２７。0。0。1                | http://127.0.0.1/
            http://[::ffff:7f00:1]:81?a=%20     | http://127.0.0.1:81/?a=%20
            //b.test/x                          | http://b.test/x
            ?r=2                                | http://a.test/b/c?r=2
            d e                                 | http://a.test/b/d%20e
            ../../../d                          | http://a.test/d
            /@b.test                            | http://a.test/@b.test
            """)
    void urlHasOneSpelling(String location, String expected) {
        assertThat(Url.parse("http://a.test/b/c?q=1").resolve(location)).hasToString(expected);
    }

    @Test
    void hostsMatchByWholeLabelsAndPort() {
        HostRules rules = new HostRules(List.of("A.test", "*.b.test", "c.test:8443", "fd00::1"), List.of());
        assertThat(List.of("a.test", "x.y.b.test", "fd00:0:0:0:0:0:0:1")).allMatch(host -> rules.allowsHost(host, 443));
        assertThat(List.of("x.a.test", "a.test.x", "b.test", "xb.test", "c.test"))
                .noneMatch(host -> rules.allowsHost(host, 443));
        assertThat(rules.allowsHost("c.test", 8443)).isTrue();
    }

    @Test
    void onlyListingOpensAPrivateAddress() {
        HostRules rules =
                new HostRules(List.of("*", "a.test", "10.0.0.5:81", "localhost:82"), List.of("192.168.4.0/22"));
        assertThat(rules.allowsAddress("a.test", 81, address("10.0.0.5"))).isTrue();
        assertThat(rules.allowsAddress("a.test", 80, address("10.0.0.5"))).isFalse();
        assertThat(rules.allowsAddress("a.test", 80, address("192.168.7.255"))).isTrue();
        assertThat(rules.allowsAddress("a.test", 80, address("192.168.8.0"))).isFalse();
        assertThat(rules.allowsAddress("localhost", 82, address("::1"))).isTrue();
        assertThat(rules.allowsAddress("localhost", 83, address("::1"))).isFalse();
        assertThat(rules.allowsAddress("a.test", 82, address("127.0.0.1"))).isFalse();
    }

    @ParameterizedTest
    @ValueSource(strings = {"https://a.test", "a.test/docs", "*a.test", "a.*", "10.0.0.0/8", "127.1", ""})
    void malformedHostFailsAtStartUp(String host) {
        assertThatThrownBy(() -> WebToolset.builder(host).build())
                .isInstanceOf(ConfigException.class)
                .hasMessageContaining("is not a host");
    }

    private static InetAddress address(String text) {
        return IpNetwork.literal(text).orElseThrow();
    }
}
