package dev.tollgate.internal.dburl;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.cert.CRL;
import java.security.cert.CertStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.security.cert.CollectionCertStoreParameters;
import java.security.cert.PKIXBuilderParameters;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Properties;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.crypto.Cipher;
import javax.crypto.EncryptedPrivateKeyInfo;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.PBEKeySpec;
import javax.net.ssl.CertPathTrustManagerParameters;
import javax.net.ssl.KeyManager;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import org.bouncycastle.asn1.ASN1Primitive;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;
import org.bouncycastle.asn1.x509.SubjectPublicKeyInfo;
import org.postgresql.ssl.NonValidatingFactory;

/** The certificates and keys that a connection's properties name, in the forms that OpenSSL writes. */
public final class TlsFiles {
    public static final String ROOTS = "tollgate.roots";
    public static final String REVOKED = "tollgate.revoked";
    public static final String REVOKED_FOLDER = "tollgate.revokedFolder";
    public static final String CERTIFICATE = "tollgate.certificate";
    public static final String KEY = "tollgate.key";
    public static final String PASSWORD = "sslpassword";
    /** In place of a file of roots: those that Java trusts. */
    public static final String SYSTEM = "system";

    private static final Pattern PEM_KEY = Pattern.compile("(?s)-----BEGIN (\\w* ?)PRIVATE KEY-----(.*?)-----END");
    private static final Pattern PEM_CERTIFICATE =
            Pattern.compile("(?s)-----BEGIN CERTIFICATE-----.*?-----END CERTIFICATE-----");

    private final Properties properties;

    public TlsFiles(Properties properties) {
        this.properties = properties;
    }

    /** Without roots, any server is accepted: the mode then asks for encryption alone. */
    public TrustManager[] trustManagers() throws GeneralSecurityException, IOException {
        String roots = properties.getProperty(ROOTS, "");
        if (roots.isEmpty()) {
            return new TrustManager[] {new NonValidatingFactory.NonValidatingTM()};
        }
        TrustManagerFactory factory = TrustManagerFactory.getInstance("PKIX");
        List<CRL> revoked = revoked();
        if (roots.equals(SYSTEM)) {
            if (!revoked.isEmpty()) {
                throw new IOException("A revocation list needs a file of root certificates, not the system's.");
            }
            factory.init((KeyStore) null);
            return factory.getTrustManagers();
        }
        KeyStore store = KeyStore.getInstance("PKCS12");
        store.load(null, null);
        for (Certificate root : certificates(Path.of(roots))) {
            store.setCertificateEntry("root" + store.size(), root);
        }
        PKIXBuilderParameters parameters = new PKIXBuilderParameters(store, null);
        parameters.setRevocationEnabled(!revoked.isEmpty());
        parameters.addCertStore(CertStore.getInstance("Collection", new CollectionCertStoreParameters(revoked)));
        factory.init(new CertPathTrustManagerParameters(parameters));
        return factory.getTrustManagers();
    }

    public KeyManager[] keyManagers() throws GeneralSecurityException, IOException {
        String key = properties.getProperty(KEY, "");
        if (key.isEmpty()) {
            return new KeyManager[0];
        }
        char[] password = properties.getProperty(PASSWORD, "").toCharArray();
        KeyStore store = KeyStore.getInstance("PKCS12");
        try {
            if (key.matches("(?i).*\\.(p12|pfx)")) {
                try (InputStream in = Files.newInputStream(Path.of(key))) {
                    store.load(in, password);
                }
            } else {
                List<Certificate> chain = certificates(Path.of(properties.getProperty(CERTIFICATE, key)));
                store.load(null, null);
                store.setKeyEntry(
                        "client",
                        privateKey(Path.of(key), chain.get(0).getPublicKey(), password),
                        password,
                        chain.toArray(Certificate[]::new));
            }
        } catch (GeneralSecurityException | IOException | IllegalArgumentException e) {
            throw new IOException("The key " + key + " or its certificate cannot be read. Check sslpassword, or"
                    + " convert the key with `openssl pkcs8 -topk8`.");
        }
        KeyManagerFactory factory = KeyManagerFactory.getInstance("SunX509");
        factory.init(store, password);
        return factory.getKeyManagers();
    }

    private List<CRL> revoked() throws GeneralSecurityException, IOException {
        List<Path> files = new ArrayList<>();
        for (String name : List.of(REVOKED, REVOKED_FOLDER)) {
            if (properties.getProperty(name) != null) {
                files.addAll(filesAt(Path.of(properties.getProperty(name)), ".*\\.(r\\d+|crl)"));
            }
        }
        List<CRL> lists = new ArrayList<>();
        for (Path file : files) {
            try (InputStream in = Files.newInputStream(file)) {
                lists.addAll(CertificateFactory.getInstance("X.509").generateCRLs(in));
            }
        }
        if (lists.isEmpty()
                && (properties.getProperty(REVOKED) != null || properties.getProperty(REVOKED_FOLDER) != null)) {
            throw new IOException("No revocation list was found where the connection's options name one.");
        }
        return lists;
    }

    private static List<Certificate> certificates(Path place) throws GeneralSecurityException, IOException {
        List<Certificate> all = new ArrayList<>();
        CertificateFactory factory = CertificateFactory.getInstance("X.509");
        for (Path file : filesAt(place, ".*\\.(\\d+|pem|crt)")) {
            // A PEM file may hold a key as well, at which the JDK would stop.
            String text = Files.readString(file, ISO_8859_1);
            List<String> blocks = PEM_CERTIFICATE
                    .matcher(text)
                    .results()
                    .map(MatchResult::group)
                    .toList();
            for (String block : blocks.isEmpty() ? List.of(text) : blocks) {
                all.addAll(factory.generateCertificates(new ByteArrayInputStream(block.getBytes(ISO_8859_1))));
            }
        }
        if (all.isEmpty()) {
            throw new IOException(place + " holds no certificate.");
        }
        return all;
    }

    private static List<Path> filesAt(Path place, String names) throws IOException {
        if (!Files.isDirectory(place)) {
            return List.of(place);
        }
        try (Stream<Path> files = Files.list(place)) {
            return files.filter(file -> file.toString().matches(names)).toList();
        }
    }

    private static PrivateKey privateKey(Path file, PublicKey partner, char[] password)
            throws GeneralSecurityException, IOException {
        byte[] bytes = Files.readAllBytes(file);
        Matcher pem = PEM_KEY.matcher(new String(bytes, ISO_8859_1));
        String form = pem.find() ? pem.group(1).strip() : "DER";
        byte[] encoded = form.equals("DER") ? bytes : Base64.getMimeDecoder().decode(pem.group(2));
        KeyFactory keys = KeyFactory.getInstance(partner.getAlgorithm());
        if (form.equals("RSA") || form.equals("EC")) {
            encoded = new PrivateKeyInfo(
                            SubjectPublicKeyInfo.getInstance(partner.getEncoded())
                                    .getAlgorithm(),
                            ASN1Primitive.fromByteArray(encoded))
                    .getEncoded();
        } else if (form.equals("ENCRYPTED") || (form.equals("DER") && password.length > 0)) {
            EncryptedPrivateKeyInfo sealed = new EncryptedPrivateKeyInfo(encoded);
            // For PBES2, only the parameters name the cipher.
            String name = sealed.getAlgName().startsWith("PBEWith")
                    ? sealed.getAlgName()
                    : sealed.getAlgParameters().toString();
            Cipher cipher = Cipher.getInstance(name);
            cipher.init(
                    Cipher.DECRYPT_MODE,
                    SecretKeyFactory.getInstance(name).generateSecret(new PBEKeySpec(password)),
                    sealed.getAlgParameters());
            return keys.generatePrivate(sealed.getKeySpec(cipher));
        }
        return keys.generatePrivate(new PKCS8EncodedKeySpec(encoded));
    }
}
