#!/usr/bin/env perl
# Writes the UnicView test project:
#   corpus/unicview/make-project.pl corpus/unicview/project
# Records are packed from the offset tables of chapter 8, not from the codec's, so that the
# project-*.vec cases check one against the other.
use strict;
use warnings;
use Compress::Zlib qw(compress crc32);
use File::Path qw(make_path);

@ARGV == 1 or die "usage: $0 DIR\n";
my ($dir) = @ARGV;

use constant { WIDTH => 480, HEIGHT => 272, NONE => 0xFFFF, ICONS => 24, SLOTS => 128 };
use constant { RED => 0xF800, GREEN => 0x07E0, BLUE => 0x001F, YELLOW => 0xFFE0 };
use constant { CYAN => 0x07FF, MAGENTA => 0xF81F, WHITE => 0xFFFF };
use constant { QUIET => 0xFD00, SENDS => 0xFE00 };    # auto-send off and on
use constant { PRESSED => 4 };                        # the page with every pressed effect

my @config = qw(R1=07 R2=0F R3=5A RA=A5 R4=00 R6=3F R7=00 R8=05 RC=12 RD=00 RE=00);

# Name, background, and the colour of the boxes that mark the controls.
my @pages = (
    [qw(home     000080 808080)], [qw(buttons 004000 808080)], [qw(inputs 400040 808080)],
    [qw(keypads  804000 FF8000)], [qw(pressed 00FFFF)],        [qw(icons  404040)],
    [qw(text     004040)],        [qw(graphics 000040)],       [qw(first  800000)],
    [qw(last     008000)],
);

# The area of a button on a grid of 8 by 5. Its centre is (30 + 60 * column, 28 + 54 * row).
sub cell {
    my ($column, $row, $columns, $rows) = @_;
    my ($x, $y) = (60 * $column, 54 * $row);
    return [$x + 4, $y + 5, $x + 60 * ($columns // 1) - 5, $y + 54 * ($rows // 1) - 4];
}

# External_Keyboard, Source_PicId, Source_Area and Target_Origin.
my @on_page  = (0) x 8;
my @external = (1, 3, 60, 54, 299, 161, 180, 162);

# 8.2: each of these gives the bytes from Control_Code on.
sub basic { return pack 'n', @_ }

sub set_value {
    my ($send, $vp, $mode, $value) = @_;
    return pack 'n C n C n x10', $send | 0x05, 0xFE, $vp, $mode, $value;
}

# Mode, source, target and length, for press, hold and release.
sub touch_status {
    my ($send, @phases) = @_;
    return pack 'n (C C n n x C)3 x8', $send | 0x08, map { (0xFE, @{ $phases[$_] // [0, 0, 0, 0] }) } 0 .. 2;
}

sub numeric_input {
    my ($send, $vp, $mode, $integers, $decimals, $keyboard, @range) = @_;
    return pack 'n  C n C C C n2 n C C C C  C C n n4 n2  C C N N x6', $send | 0x00,
        0xFE, $vp, $mode, $integers, $decimals, 440, 70, YELLOW, 0, 8, 1, 1,
        0xFE, @$keyboard,
        0xFE, @range ? (0xFF, @range) : (0, 0, 0);
}

sub text_input {
    my ($send, $vp, $words, $modify, $status, $keyboard) = @_;
    return pack 'n  C n C C C C C C n n2 C  C n2 C n n4  C n2 C x10', $send | 0x06,
        0xFE, $vp, $words, $modify, 0, 8, 16, 1, YELLOW, 310, 70, $status,
        0xFE, 469, 99, @$keyboard[0 .. 5],
        0xFE, @$keyboard[6, 7], 0;
}

sub increment {
    my ($send, $vp, $mode, $up, $loop, $step, $min, $max, $once) = @_;
    return pack 'n C n C C C n n n C x3', $send | 0x02, 0xFE, $vp, $mode, $up, $loop, $step, $min, $max, $once;
}

sub slider_input {
    my ($vp, $mode, $area, $min, $max) = @_;
    return pack 'n C n C n4 n n', SENDS | 0x03, 0xFE, $vp, $mode, @$area, $min, $max;
}

sub rtc_input {
    my ($send, $keyboard) = @_;
    return pack 'n  C x3 n2 n C C C C n  C n4 n2 x3', $send | 0x04,
        0xFE, 460, 70, YELLOW, 0, 8, 1, @$keyboard[0, 1],
        0xFE, @$keyboard[2 .. 7];
}

sub popup {
    my ($send, $vp, $mode) = @_;
    return pack 'n  C n C n n4 n  C n x13', $send | 0x01, 0xFE, $vp, $mode, 3, 300, 216, 479, 269, 120, 0xFE, 108;
}

# Keys in rows of $columns from a cell on. A key's software code is the low byte of its own.
sub keypad {
    my ($page, $column, $row, $columns, @keys) = @_;
    return map {
        [$page, cell($column + $_ % $columns, $row + int($_ / $columns)), $keys[$_] & 0xFF, basic($keys[$_])]
    } 0 .. $#keys;
}

my ($across, $upright) = (cell(0, 4, 7), cell(7, 0, 1, 5));

# In page order: page, area, software code, record, and the page to jump to.
my @controls = (
    [0, cell(3, 2, 2), 0x01, basic(0), 1],

    [1, cell(0, 0), 0x10, set_value(QUIET, 0x1900, 0x00, 0x1234)],
    [1, cell(1, 0), 0x11, set_value(QUIET, 0x1901, 0x01, 0x12AB)],       # high byte
    [1, cell(2, 0), 0x12, set_value(QUIET, 0x1902, 0x02, 0x12AB)],       # low byte
    [1, cell(3, 0), 0x13, set_value(QUIET, 0x1903, 0x19, 0x0001)],       # sets bit 9
    [1, cell(4, 0), 0x14, set_value(QUIET, 0x1904, 0x10, 0x0002)],       # clears bit 0
    [1, cell(5, 0), 0x15, set_value(SENDS, 0x1905, 0x00, 0x0042)],
    [1, cell(6, 0), 0x16, set_value(QUIET, 0x1906, 0x00, 0x0777), 0],
    [1, cell(0, 1), 0x18, increment(QUIET, 0x1910, 0x00, 1, 0, 3, 2, 20,   1)],    # up
    [1, cell(1, 1), 0x19, increment(QUIET, 0x1911, 0x00, 0, 0, 3, 2, 20,   1)],    # down
    [1, cell(2, 1), 0x1A, increment(QUIET, 0x1912, 0x00, 1, 1, 1, 5, 7,    1)],    # loops
    [1, cell(3, 1), 0x1B, increment(QUIET, 0x1913, 0x00, 1, 0, 1, 0, 9999, 0)],    # repeats
    [1, cell(4, 1), 0x1C, increment(QUIET, 0x1914, 0x01, 1, 0, 1, 0, 255,  1)],    # high byte
    [1, cell(5, 1), 0x1D, increment(QUIET, 0x1915, 0x14, 1, 1, 1, 0, 1,    1)],    # toggles bit 4
    [1, cell(6, 1), 0x1E, increment(SENDS, 0x1916, 0x00, 1, 0, 1, 0, 100,  1)],
    [1, cell(0, 2), 0x20, touch_status(QUIET, map { [1, 0x1920 + $_, 0x1928 + $_, 4] } 0, 2, 4)],
    [1, cell(1, 2), 0x21, touch_status(QUIET, [3, 0x1930, 0x03, 2])],    # to the page register
    [1, cell(2, 2), 0x22, touch_status(SENDS, [2, 0x1938, 0,    9])],    # to the serial port
    [1, cell(6, 2), 0x23, basic(0), 0],
    [1, $across,  undef, slider_input(0x1940, 0x00, $across,  100, 200)],
    [1, $upright, undef, slider_input(0x1942, 0x11, $upright, 0,   100)],    # high byte

    [2, cell(0, 0), 0x80, numeric_input(QUIET, 0x1950, 0, 4, 0, \@on_page)],
    [2, cell(1, 0), 0x81, numeric_input(QUIET, 0x1952, 1, 6, 2, \@on_page)],    # 32 bits
    [2, cell(2, 0), 0x82, numeric_input(QUIET, 0x1954, 0, 4, 0, \@on_page, 10, 50)],
    [2, cell(3, 0), 0x83, numeric_input(SENDS, 0x1956, 3, 3, 0, \@on_page)],    # low byte
    [2, cell(4, 0), 0x84, text_input(QUIET, 0x1961, 3, 0, 0x55, \@on_page)],    # status in 0x1960
    [2, cell(5, 0), 0x85, text_input(QUIET, 0x1969, 3, 1, 0x00, \@on_page)],    # modifies
    [2, cell(6, 0), 0x86, rtc_input(QUIET, \@on_page)],
    [2, cell(0, 1), 0x88, numeric_input(QUIET, 0x1958, 0, 4, 0, \@external)],
    [2, cell(1, 1), 0x89, text_input(QUIET, 0x1971, 3, 0, 0x00, \@external)],
    [2, cell(2, 1), 0x8A, rtc_input(QUIET, \@external)],
    [2, cell(3, 1), 0x8B, popup(QUIET, 0x1978, 0x00)],
    keypad(2, 0, 2, 8, 0x30 .. 0x39, 0x2D, 0x2E, 0x4161, 0x4262, 0xF7, 0xF8, 0xF0 .. 0xF4),
    [2, undef, 0xFF, basic(0xFF)],    # closes the popup where software keys must be on the page shown

    keypad(3, 1, 1, 4, 0x31, 0x32, 0x33, 0x4161, 0x4262, 0xF2, 0xF0, 0xF1),
    keypad(3, 5, 4, 3, 0x41, 0x42, 0xFF),    # the popup
);

# 8.3: the word at offset 0, the word at offset 4, and the layout from offset 6.
my %kinds = (
    icon     => [0x5A00, 0x08, 'n n2 n2 n2 C C'],
    animated => [0x5A01, 0x0A, 'n n2 n n2 n3 C C'],
    slider   => [0x5A02, 0x09, 'n n2 n2 n n C C C C C'],
    art      => [0x5A03, 0x07, 'n n2 n C C C2 C C'],
    pictures => [0x5A04, 0x04, 'x2 n2 C'],
    rotating => [0x5A05, 0x0C, 'n n n2 n2 n2 n2 C C C'],
    bitwise  => [0x5A06, 0x0C, 'n n n C C C C n4 n2 n'],
    number   => [0x5A10, 0x0D, 'n n2 n C C C C2 C C/a'],
    text     => [0x5A11, 0x0D, 'n n2 n n4 n C2 C2 C C2'],
    rtc      => [0x5A12, 0x0D, 'x2 n2 n C C a*'],
    clock    => [0x5A12, 0x0D, 'n n2 (n n2)3 C'],
    hex      => [0x5A13, 0x0D, 'n n2 n C C C a*'],
    curve    => [0x5A20, 0x0A, 'x2 n4 n2 n n C C'],
    graphics => [0x5A21, 0x08, 'n n4 C C4'],
    table    => [0x5A22, 0x0C, 'n C2 C2 C C n4 n2 C2 C2 C2'],
    qr       => [0x5A25, 0x04, 'n n2 n'],
);

# Page, kind, PP, and the fields in the manual's order. All text is in the default font, 8 by 16.
my @variables = (
    [0, text => NONE, 0x1800, 200, 60, WHITE, 200, 60, 299, 79, 12, 0, 0, 8, 16, 0x82, 0, 0],

    [5, icon     => NONE,   0x1A00, 20,  30, 10, 13, 0, 3, ICONS, 1],
    [5, icon     => NONE,   0x1A01, 60,  30, 3,  4,  3, 4, ICONS, 0],    # transparent
    [5, icon     => 0x1820, 0x1A02, 100, 30, 3,  4,  3, 4, ICONS, 1],
    [5, animated => NONE, 0x1A04, 160, 30, 1, 5, 6, 0, 1, 3, ICONS, 1],
    [5, slider   => NONE, 0x1A08, 100, 200, 220, 420, 1, 30,  0, 0, ICONS, 1, 0],
    [5, slider   => NONE, 0x1A09, 0,   100, 80,  240, 2, 150, 2, 1, ICONS, 1, 2],    # upright, low byte
    [5, rotating => NONE, 0x1A0A, 5, 4, 44, 70, 160, 100, 200, 0, 360, 0, ICONS, 0],
    [5, bitwise  => NONE, 0x1A10, 0x1A11, 0x0015, 0, 0, 1, ICONS, 0, 0, 1, 1, 200, 80,  20],
    [5, bitwise  => NONE, 0x1A14, 0x1A15, 0x8001, 3, 1, 1, ICONS, 0, 0, 3, 3, 200, 180, 20],
    [5, art      => NONE, 0x1A18, 200, 130, 10, ICONS, 0, 3, 0, 0, 0],
    [5, clock    => NONE, 1, 390, 180, 6, 4, 28, 7, 4, 44, 8, 4, 52, ICONS],

    [6, rtc    => NONE, 20, 220, WHITE, 0, 8, 'Y-M-D H:Q:S'],
    [6, rtc    => NONE, 20, 240, WHITE, 0, 8, 'M-D W H:Q'],
    [6, number => NONE,   0x1B00, 20,  10, YELLOW, 0, 8, 1, 2,  1, 0, ''],
    [6, number => NONE,   0x1B01, 120, 10, WHITE,  0, 8, 1, 5,  0, 5, 'mV'],
    [6, number => NONE,   0x1B02, 20,  30, WHITE,  0, 8, 1, 10, 0, 1, ''],
    [6, number => NONE,   0x1B04, 120, 30, WHITE,  0, 8, 1, 10, 0, 6, ''],
    [6, number => NONE,   0x1B06, 20,  50, WHITE,  0, 8, 1, 3,  0, 2, ''],
    [6, number => NONE,   0x1B07, 120, 50, WHITE,  0, 8, 1, 3,  0, 3, ''],
    [6, number => NONE,   0x1B08, 20,  70, WHITE,  0, 8, 1, 12, 0, 4, ''],
    [6, number => 0x1810, 0x1B0C, 20,  100, GREEN, 0, 8, 1, 3,  0, 0, ''],
    [6, text   => NONE, 0x1B10, 20, 140, CYAN, 20, 140, 229, 159, 24, 0, 0, 8, 16, 0x82, 0, 0],
    [6, hex    => NONE, 0x1B20, 20, 170, MAGENTA, 4, 0, 8, "\0 \r"],
    [6, table  => NONE, 0x1B40, 2, 2, 0, 0, 2, 0x82, 260, 5,  459, 54, RED, WHITE, 0, 0, 8, 16, 1, 1],
    [6, table  => NONE, 0x1B60, 2, 1, 0, 0, 0, 0xE2, 260, 62, 459, 89, RED, WHITE, 0, 0, 8, 16, 1, 1],
    [6, qr     => NONE, 0x1E00, 270, 104, 2],

    [7, curve    => NONE, 20, 20, 219, 120, 70, 100, YELLOW, 512, 2, 4],
    [7, graphics => NONE, 0x1C00, 240, 10,  459, 259, 0,    0,  0, 0, 0],
    [7, graphics => NONE, 0x1D00, 10,  150, 229, 259, 0x5A, 20, 10, 6, 14],    # dashed

    [8, pictures => NONE, 8, 9, 250],
);

# Initial RAM by VP. The parameters of each variable with a PP are added to it.
my %ram = (0x1800 => "panelcheck\xFF\xFF");

# An icon is rows of squares, 4 pixels each. Magenta is the transparent colour.
my %colours = (r => RED, g => GREEN, b => BLUE, y => YELLOW, c => CYAN, w => WHITE, '.' => MAGENTA);

# A glyph of 3 by 5 squares and a gap, from an octal digit for each row.
sub glyph { return [map { sprintf('%03b0', $_) =~ tr/01/.w/r } split //, $_[0]] }

my @icons = (
    (map { [($_ x 4) x 4] } qw(r g b y)),      # 0 to 3: flat
    [qw(cc.... cc.... wwwwww wwwwww)],         # 4: a step
    [('rr') x 4, ('ww') x 8],                  # 5: a needle with a red tip
    [('gg') x 8], [('bb') x 12], [('yy') x 14],    # 6 to 8: the hands of the clock
    ['.'],                                     # 9: unused
    (map { glyph($_) } qw(75557 26227 71747 71717 55711 74717 74757 71111 75757 75717)),    # 10 to 19: digits
    glyph('00700'), glyph('00002'),            # 20 and 21: minus and point
);

sub save {
    my ($name, $bytes) = @_;
    open my $file, '>:raw', "$dir/$name" or die "$dir/$name: $!\n";
    print {$file} $bytes;
    close $file or die "$dir/$name: $!\n";
    return;
}

# Puts bytes at an offset, with zeros up to there.
sub place {
    my ($image, $offset, $bytes) = @_;
    $$image .= "\0" x ($offset - length $$image) if length $$image < $offset;
    substr $$image, $offset, length $bytes, $bytes;
    return;
}

# A control with both an area and a code is two records: one for a finger and one for register 0x4F.
sub control_file {
    my $file = '';
    for (@controls) {
        my ($page, $area, $code, $record, $jump) = @$_;
        $jump //= 0xFF00;
        $file .= pack 'n n4 n n a*', $page, @$area, $jump, PRESSED, $record if $area;
        $file .= pack 'n n C x5 n n a*', $page, 0xFFFF, $code, $jump, PRESSED, $record if defined $code;
    }
    return "$file\xFF\xFF";
}

sub parameters {
    my (undef, $kind, undef, @fields) = @{ $_[0] };
    return pack $kinds{$kind}[2], @fields;
}

sub variable_file {
    my ($file, @used) = ('');
    for (@variables) {
        my ($page, $kind, $pp) = @$_;
        my $record = pack 'n n n a26', $kinds{$kind}[0], $pp, $kinds{$kind}[1], parameters($_);
        place(\$file, 32 * (SLOTS * $page + $used[$page]++), $record);
    }
    return pack 'a' . 32 * SLOTS * @pages, $file;
}

sub ram_file {
    my $file = '';
    place(\$file, 2 * $_, $ram{$_}) for sort keys %ram;
    place(\$file, 2 * $_->[2], pack 'a26', parameters($_)) for grep { $_->[2] != NONE } @variables;
    return $file . "\0" x 4;    # the vendor's images end in four spare bytes
}

sub icon_file {
    my ($index, $pixels) = ('', '');
    for my $rows (@icons) {
        $index .= pack 'C C N n', 4 * length $rows->[0], 4 * @$rows, (0x40000 + length $pixels) / 2, MAGENTA;
        $pixels .= pack('n*', map { ($colours{$_}) x 4 } split //) x 4 for @$rows;
    }
    return pack 'a262144 a*', $index, $pixels;
}

sub png_chunk {
    my ($type, $data) = @_;
    return pack 'N a4 a* N', length $data, $type, $data, crc32($type . $data);
}

# A PNG with a palette: the background, and a box for each control.
sub picture_file {
    my ($page, @palette) = @_;
    my @rows = ("\0" x WIDTH) x HEIGHT;
    for (grep { $_->[0] == $page && $_->[1] } @controls) {
        my ($left, $top, $right, $bottom) = @{ $_->[1] };
        place(\$_, $left, "\1" x ($right - $left + 1)) for @rows[$top .. $bottom];
    }
    return join '', "\x89PNG\r\n\x1A\n",
        png_chunk(IHDR => pack 'N2 C5', WIDTH, HEIGHT, 8, 3, 0, 0, 0),
        png_chunk(PLTE => pack '(H6)*', @palette),
        png_chunk(IDAT => compress(join('', map {"\0$_"} @rows), 9)),
        png_chunk(IEND => '');
}

make_path($dir);
save('CONFIG.txt',         join '', map {"$_\r\n"} @config);
save('13_controls.bin',    control_file());
save('14_variables.bin',   variable_file());
save('22_ram.bin',         ram_file());
save(ICONS . '_icons.ICO', icon_file());
for my $page (0 .. $#pages) {
    my ($name, @palette) = @{ $pages[$page] };
    save("${page}_$name.png", picture_file($page, @palette));
}
