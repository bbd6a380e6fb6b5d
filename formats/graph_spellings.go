package formats

import (
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"
)

// mergeSpellings keeps the shortest of the names that Unicode takes for one, such as "é" as one
// character and as "e" with an accent after it. It maps each of the others to the one kept.
func (s *Source) mergeSpellings(names []string) (kept []string, respelled map[string]string) {
	if all(names, isASCII) {
		return names, nil
	}
	keys, shortest := make([]string, len(names)), map[string]string{}
	for k, name := range names {
		keys[k] = decompose(name)
		if other, found := shortest[keys[k]]; !found || len(name) < len(other) {
			shortest[keys[k]] = name
		}
	}
	respelled = map[string]string{}
	for k, name := range names {
		one := shortest[keys[k]]
		if one == name {
			kept = append(kept, name)
			continue
		}
		if len(respelled) == 0 {
			s.notef("took Unicode spellings that look the same for one vertex, such as %+.40q and %+.40q", one, name)
		}
		respelled[name] = one
	}
	return kept, respelled
}

func isASCII(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool { return r >= utf8.RuneSelf })
}

// decompose writes each letter as its base and then its sorted marks, and drops what cannot be seen.
func decompose(name string) string {
	const invisible = "\u00ad\u200b\u200e\u200f\u2060\ufeff"
	var runes []rune
	for _, r := range without(name, invisible) {
		runes = appendParts(runes, r)
	}
	for start := 0; start < len(runes); start++ {
		end := start
		for end < len(runes) && unicode.Is(unicode.Mn, runes[end]) {
			end++
		}
		slices.Sort(runes[start:end])
		start = end
	}
	return string(runes)
}

func appendParts(runes []rune, r rune) []rune {
	// Unicode numbers the Korean syllables by their initial, vowel and final.
	const firstSyllable, lastSyllable, vowels, finals = 0xac00, 0xd7a3, 21, 28
	if firstSyllable <= r && r <= lastSyllable {
		k := r - firstSyllable
		runes = append(runes, 0x1100+k/finals/vowels, 0x1161+k/finals%vowels)
		if k%finals != 0 {
			runes = append(runes, 0x11a7+k%finals)
		}
		return runes
	}
	if unicode.Is(unicode.Zs, r) {
		return append(runes, ' ')
	}
	parts, found := letterParts()[r]
	if !found {
		return append(runes, r)
	}
	return append(appendParts(runes, parts[0]), parts[1])
}

// letterParts maps a letter to its base and its mark.
var letterParts = sync.OnceValue(func() map[rune][2]rune {
	parts := map[rune][2]rune{}
	for mark, letters := range markedLetters {
		for pair := range slices.Chunk([]rune(letters), 2) {
			parts[pair[0]] = [2]rune{pair[1], mark}
		}
	}
	return parts
})

// markedLetters lists, for each combining mark, the Latin, Greek, Cyrillic and kana letters that hold it,
// each followed by its base.
var markedLetters = map[rune]string{
	0x0300: "ÀAÈEÌIÒOÙUàaèeìiòoùuǛÜǜüǸNǹnЀЕЍИѐеѝиḔĒḕēṐŌṑōẀWẁwẦÂầâẰĂằăỀÊềêỒÔồôỜƠờơỪƯừưỲYỳy",
	0x0301: "ÁAÉEÍIÓOÚUÝYáaéeíióoúuýyĆCćcĹLĺlŃNńnŔRŕrŚSśsŹZźzǗÜǘüǴGǵgǺÅǻåǼÆǽæǾØǿøΆΑΈΕΉΗΊΙΌΟΎΥΏΩΐϊάαέεήηίιΰϋόούυώωЃГЌКѓгќкḈÇ" +
		"ḉçḖĒḗēḮÏḯïḰKḱkḾMḿmṌÕṍõṒŌṓōṔPṕpṸŨṹũẂWẃwẤÂấâẮĂắăẾÊếêỐÔốôỚƠớơỨƯứư",
	0x0302: "ÂAÊEÎIÔOÛUâaêeîiôoûuĈCĉcĜGĝgĤHĥhĴJĵjŜSŝsŴWŵwŶYŷyẐZẑzẬẠậạỆẸệẹỘỌộọ",
	0x0303: "ÃAÑNÕOãañnõoĨIĩiŨUũuṼVṽvẪÂẫâẴĂẵăẼEẽeỄÊễêỖÔỗôỠƠỡơỮƯữưỸYỹy",
	0x0304: "ĀAāaĒEēeĪIīiŌOōoŪUūuǕÜǖüǞÄǟäǠȦǡȧǢÆǣæǬǪǭǫȪÖȫöȬÕȭõȰȮȱȯȲYȳyӢИӣиӮУӯуḠGḡgḸḶḹḷṜṚṝṛ",
	0x0306: "ĂAăaĔEĕeĞGğgĬIĭiŎOŏoŬUŭuЎУЙИйиўуӁЖӂжӐАӑаӖЕӗеḜȨḝȩẶẠặạ",
	0x0307: "ĊCċcĖEėeĠGġgİIŻZżzȦAȧaȮOȯoḂBḃbḊDḋdḞFḟfḢHḣhṀMṁmṄNṅnṖPṗpṘRṙrṠSṡsṤŚṥśṦŠṧšṨṢṩṣṪTṫtẆWẇwẊXẋxẎYẏyẛſ",
	0x0308: "ÄAËEÏIÖOÜUäaëeïiöoüuÿyŸYΪΙΫΥϊιϋυЁЕЇІёеїіӒАӓаӚӘӛәӜЖӝжӞЗӟзӤИӥиӦОӧоӪӨӫөӬЭӭэӰУӱуӴЧӵчӸЫӹыḦHḧhṎÕṏõṺŪṻūẄWẅwẌXẍxẗt",
	0x0309: "ẢAảaẨÂẩâẲĂẳăẺEẻeỂÊểêỈIỉiỎOỏoỔÔổôỞƠởơỦUủuỬƯửưỶYỷy",
	0x030a: "ÅAåaŮUůuẘwẙy",
	0x030b: "ŐOőoŰUűuӲУӳу",
	0x030c: "ČCčcĎDďdĚEěeĽLľlŇNňnŘRřrŠSšsŤTťtŽZžzǍAǎaǏIǐiǑOǒoǓUǔuǙÜǚüǦGǧgǨKǩkǮƷǯʒǰjȞHȟh",
	0x030f: "ȀAȁaȄEȅeȈIȉiȌOȍoȐRȑrȔUȕuѶѴѷѵ",
	0x0311: "ȂAȃaȆEȇeȊIȋiȎOȏoȒRȓrȖUȗu",
	0x031b: "ƠOơoƯUưu",
	0x0323: "ḄBḅbḌDḍdḤHḥhḲKḳkḶLḷlṂMṃmṆNṇnṚRṛrṢSṣsṬTṭtṾVṿvẈWẉwẒZẓzẠAạaẸEẹeỊIịiỌOọoỢƠợơỤUụuỰƯựưỴYỵy",
	0x0324: "ṲUṳu",
	0x0325: "ḀAḁa",
	0x0326: "ȘSșsȚTțt",
	0x0327: "ÇCçcĢGģgĶKķkĻLļlŅNņnŖRŗrŞSşsŢTţtȨEȩeḐDḑdḨHḩh",
	0x0328: "ĄAąaĘEęeĮIįiŲUųuǪOǫo",
	0x032d: "ḒDḓdḘEḙeḼLḽlṊNṋnṰTṱtṶUṷu",
	0x032e: "ḪHḫh",
	0x0330: "ḚEḛeḬIḭiṴUṵu",
	0x0331: "ḆBḇbḎDḏdḴKḵkḺLḻlṈNṉnṞRṟrṮTṯtẔZẕzẖh",
	0x3099: "がかぎきぐくげけごこざさじしずすぜせぞそだたぢちづつでてどとばはびひぶふべへぼほゔうゞゝガカギキグクゲケゴコザサジシズスゼセゾソダタヂチヅツデテドトバハビヒブフベヘボホヴウヷワヸヰヹヱヺヲヾヽ",
	0x309a: "ぱはぴひぷふぺへぽほパハピヒプフペヘポホ",
}
