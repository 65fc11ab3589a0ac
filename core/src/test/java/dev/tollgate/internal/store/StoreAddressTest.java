package dev.tollgate.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tollgate.ConfigException;
import dev.tollgate.internal.dburl.PostgresAddress;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StoreAddressTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "postgres://ann:a@b#c+@db:5/x",
                "postgresql://ann:a%40b%23c+@db:5/x",
                "jdbc:postgresql://db:5/x?password=a@b#c+",
                "jdbc:postgresql://ann:a@b#c+@db:5/x"
            })
    void passwordIsKeptOutOfTheUrl(String url) {
        PostgresAddress address = StoreAddress.parse(url, Map.of());
        assertThat(address).hasToString("jdbc:postgresql://db:5/x");
        assertThat(address.properties()).containsEntry("password", "a@b#c+");
    }

    @Test
    void malformedUrlIsNotQuoted() {
        assertThatThrownBy(() -> StoreAddress.parse("mysql://ann:hunter2@db/x", Map.of()))
                .isInstanceOf(ConfigException.class)
                .hasMessageNotContaining("hunter2");
    }
}
