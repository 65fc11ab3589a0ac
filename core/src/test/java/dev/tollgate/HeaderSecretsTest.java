package dev.tollgate;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class HeaderSecretsTest {
    @Test
    void allOfAHeaderButItsSchemeIsHidden() {
        Secrets secrets = new Secrets();
        secrets.addHeader("X-Api-Key", "Ab1d Ef2h Ij3l");
        secrets.addHeader("Authorization", "Custom open sesame 42");
        secrets.addHeader("X-Auth", "Bearer pasted-0123 ");
        assertThat(secrets.hide("Ab1d Ef2h Ij3l, Custom open sesame 42, Bearer pasted-0123"))
                .isEqualTo("[secret], Custom [secret], Bearer [secret]");
    }
}
